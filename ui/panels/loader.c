#include "panels/loader.h"

#include "bracket/thumbnail.h"
typedef struct
{
  guint serial;
  GPtrArray *paths, *files, *frames;
  gboolean rough;
  GError *error;
} Job;

static void
free_job (gpointer data)
{
  Job *job = data;

  g_clear_pointer (&job->paths, g_ptr_array_unref);
  g_clear_pointer (&job->files, g_ptr_array_unref);
  g_clear_pointer (&job->frames, g_ptr_array_unref);
  g_clear_error (&job->error);
  g_free (job);
}

static void
load (gpointer data, const LatProgress *progress)
{
  Job *job = data;

  if (!job->files)
    {
      job->files = lat_bracket_inspect ((const gchar *const *) job->paths->pdata,
                                        (gint) job->paths->len, &job->error);
      job->frames = job->files ? lat_bracket_load_rough (job->files, progress) : NULL;
      job->rough = job->frames != NULL;
    }
  if (job->files && !job->frames && !lat_bracket_needs_host (job->files))
    job->frames = lat_bracket_load (job->files, NULL, progress, &job->error);
}

/* Only the GTK thread may talk to GIMP.  */
static void
load_through_host (LatDialog *dialog, Job *job)
{
  const gboolean was_busy = dialog->window.busy;

  lat_window_set_busy (&dialog->window, TRUE);
  job->frames
      = lat_bracket_load (job->files, dialog->host->loader, &dialog->window.progress, &job->error);
  lat_window_set_busy (&dialog->window, was_busy);
}

static void
on_loaded (gpointer owner, gpointer data)
{
  LatLoader *loader = owner;
  LatDialog *dialog = loader->dialog;
  Job *job = data;

  if (job->serial != loader->serial)
    return;
  if (!job->frames && !job->error)
    load_through_host (dialog, job);
  g_clear_pointer (&loader->frames, g_ptr_array_unref);
  loader->frames = g_steal_pointer (&job->frames);
  loader->rough = job->rough;
  dialog->loading = job->rough;
  if (dialog->loading)
    lat_worker_submit (loader->worker, g_memdup2 (&(Job){ .serial = job->serial,
                                                          .files = g_ptr_array_ref (job->files) },
                                                  sizeof (Job)));
  if (job->error)
    {
      lat_preview_show (dialog->preview, NULL, NULL);
      lat_window_tell (&dialog->window, job->error->message, TRUE);
    }
  if (loader->loaded)
    loader->loaded (loader->data);
  lat_dialog_changed (dialog);
}

void
lat_loader_init (LatLoader *loader)
{
  static const LatWork work = { load, on_loaded, free_job };

  loader->worker = lat_worker_new (&work, loader);
}

void
lat_loader_clear (LatLoader *loader)
{
  lat_worker_close (loader->worker);
  g_clear_pointer (&loader->frames, g_ptr_array_unref);
}

static void
show_embedded_thumbnail (LatPreview *preview, const gchar *path)
{
  g_autoptr (LatFile) file = lat_file_inspect (path, NULL);
  g_autoptr (LatFrame) stored
      = file ? lat_embedded_frame (file) : NULL,
      upright = stored ? lat_frame_turned (stored, file->tags.orientation, FALSE, NULL) : NULL;

  if (!upright)
    return;

  const LatFrameView view = lat_frame_view (upright);
  g_autoptr (LatPicture) picture = lat_view_sample (&view.source, NULL);

  if (picture)
    lat_preview_stand_in (preview, picture);
}

void
lat_loader_start (LatLoader *loader, const GPtrArray *paths, const gchar *hint)
{
  LatDialog *dialog = loader->dialog;

  loader->serial++;
  dialog->loading = paths && paths->len > 0;
  g_clear_pointer (&loader->frames, g_ptr_array_unref);
  g_clear_error (&dialog->error);
  lat_preview_show (dialog->preview, NULL, dialog->loading ? _ ("Reading the frames...") : hint);
  if (dialog->loading)
    {
      Job *job = g_memdup2 (
          &(Job){ .serial = loader->serial, .paths = g_ptr_array_new_with_free_func (g_free) },
          sizeof (Job));

      for (guint i = 0; i < paths->len; i++)
        g_ptr_array_add (job->paths, g_strdup (paths->pdata[i]));
      lat_worker_submit (loader->worker, job);
      show_embedded_thumbnail (dialog->preview, paths->pdata[0]);
    }
  lat_dialog_changed (dialog);
}

gboolean
lat_loader_supply (const LatLoader *loader, LatAnalysis *analysis)
{
  if (!loader->frames)
    return FALSE;
  analysis->frames = g_ptr_array_ref (loader->frames);
  analysis->rough = loader->rough;
  analysis->earlier = loader->dialog->analysis ? lat_analysis_ref (loader->dialog->analysis) : NULL;
  return TRUE;
}
