#include "widgets/thumbnails.h"

#include "bracket/load.h"
#include "image/view.h"
#include "widgets/screen.h"
#include "tone/tone.h"
#include "widgets/worker.h"

#define STUDIED_SIDE 512

struct LatThumbnails
{
  GtkWidget *view;
  GtkTreeModel *model;
  gint column, width, height;
  LatWorker *worker;
  GQueue waiting;
  gboolean working;
  guint round; /* of rows */
};

typedef struct
{
  LatPicture *picture, *thumbnail;
  LatSettings *settings;
  gchar **paths;
  GtkTreeIter row;
  guint round;
  gint width, height;
} Job;

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->picture, lat_picture_unref);
  g_clear_pointer (&job->thumbnail, lat_picture_unref);
  g_clear_pointer (&job->settings, lat_settings_free);
  g_strfreev (job->paths);
  g_free (job);
}

static gint
by_exposure (gconstpointer a, gconstpointer b)
{
  const gdouble one = (*(LatFile *const *) a)->tags.seconds,
                other = (*(LatFile *const *) b)->tags.seconds;

  return (one > other) - (one < other);
}

static LatPicture *
read_middle_frame (gchar **paths)
{
  g_autoptr (GPtrArray) files
      = lat_bracket_inspect ((const gchar *const *) paths, (gint) g_strv_length (paths), NULL);

  if (!files)
    return NULL;
  g_ptr_array_sort (files, by_exposure);

  g_autoptr (LatFrame) frame
      = lat_file_load (files->pdata[files->len / 2], NULL, LAT_LOAD_ROUGH, NULL);
  if (!frame)
    return NULL;

  const LatFrameView view = lat_frame_view (frame);
  return lat_view_sample (&view.source, NULL);
}

static void
render (gpointer data, const LatProgress *progress G_GNUC_UNUSED)
{
  Job *job = data;

  if (job->paths)
    job->picture = read_middle_frame (job->paths);
  if (!job->picture)
    return;

  LatPicture *small = lat_picture_within (job->picture, STUDIED_SIDE);
  g_autoptr (LatFilter) filter
      = job->settings ? lat_tone_analyse (small, job->settings, NULL) : NULL;
  const gdouble scale = fmin ((gdouble) job->width / small->source.width,
                              (gdouble) job->height / small->source.height);
  job->thumbnail = lat_view_fit (&(LatView){ .proxy = small, .filter = filter },
                                 MAX ((gint) (small->source.width * scale), 1),
                                 MAX ((gint) (small->source.height * scale), 1), NULL);
}

static void
set_pixbuf (const LatThumbnails *self, GtkTreeIter *row, GdkPixbuf *pixbuf)
{
  if (GTK_IS_LIST_STORE (self->model))
    gtk_list_store_set (GTK_LIST_STORE (self->model), row, self->column, pixbuf, -1);
  else
    gtk_tree_store_set (GTK_TREE_STORE (self->model), row, self->column, pixbuf, -1);
}

static void
start_next (LatThumbnails *self)
{
  self->working = !g_queue_is_empty (&self->waiting);
  if (self->working)
    lat_worker_submit (self->worker, g_queue_pop_head (&self->waiting));
}

static void
on_rendered (gpointer owner, gpointer data)
{
  LatThumbnails *self = owner;
  Job *job = data;

  if (job->thumbnail && job->round == self->round)
    {
      g_autoptr (GdkPixbuf) pixbuf = lat_screen_pixbuf (self->view, job->thumbnail, 1);

      set_pixbuf (self, &job->row, pixbuf);
    }
  start_next (self);
}

static void
free_thumbnails (gpointer data)
{
  LatThumbnails *self = data;

  lat_thumbnails_forget (self);
  lat_worker_close (self->worker);
  g_free (self);
}

LatThumbnails *
lat_thumbnails_new (GtkWidget *view, GtkTreeModel *model, gint column, gint width, gint height)
{
  static const LatWork work = { render, on_rendered, free_job };
  LatThumbnails *self = g_new (LatThumbnails, 1);

  *self = (LatThumbnails){ view,         model, column, width, height, lat_worker_new (&work, self),
                           G_QUEUE_INIT, FALSE, 0 };
  g_signal_connect_swapped (view, "destroy", G_CALLBACK (lat_thumbnails_forget), self);
  g_object_set_data_full (G_OBJECT (view), "thumbnails", self, free_thumbnails);
  return self;
}

/* A row that has no picture yet gets a blank one, so that the list does not jump.  */
static void
add (LatThumbnails *self, GtkTreeIter *row, Job job)
{
  g_autoptr (GdkPixbuf) pixbuf = NULL;

  job.row = *row;
  job.round = self->round;
  job.width = self->width * lat_density (self->view);
  job.height = self->height * lat_density (self->view);
  gtk_tree_model_get (self->model, row, self->column, &pixbuf, -1);
  if (!pixbuf || (!job.picture && !job.paths))
    {
      g_clear_object (&pixbuf);
      pixbuf = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, job.width, job.width * 2 / 3);
      gdk_pixbuf_fill (pixbuf, 0x80808040);
      set_pixbuf (self, row, pixbuf);
    }
  g_queue_push_tail (&self->waiting, g_memdup2 (&job, sizeof job));
  if (!self->working)
    start_next (self);
}

void
lat_thumbnails_add_tone (LatThumbnails *self, GtkTreeIter *row, LatPicture *picture,
                         const LatSettings *settings)
{
  add (self, row,
       (Job){ .picture = picture ? lat_picture_ref (picture) : NULL,
              .settings = lat_settings_copy (settings) });
}

void
lat_thumbnails_add_bracket (LatThumbnails *self, GtkTreeIter *row, const GPtrArray *paths)
{
  gchar **copy = g_new0 (gchar *, paths->len + 1);

  for (guint i = 0; i < paths->len; i++)
    copy[i] = g_strdup (paths->pdata[i]);
  add (self, row, (Job){ .paths = copy });
}

void
lat_thumbnails_forget (LatThumbnails *self)
{
  self->round++;
  g_queue_clear_full (&self->waiting, free_job);
}
