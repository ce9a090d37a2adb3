#include "gallery.h"

#include "controls.h"
#include "image/view.h"
#include "screen.h"
#include "settings/presets.h"
#include "tone/tone.h"
#include "worker.h"

#define THUMBNAIL_WIDTH 104
#define THUMBNAIL_HEIGHT 78
#define GALLERY_WIDTH 256

enum
{
  PIXBUF,
  LABEL,
  TOOLTIP,
  N_COLUMNS
};

struct LatGallery
{
  GtkWidget *box, *icons;
  GtkListStore *store;
  LatPicture *picture;
  gint width, height;  /* of a thumbnail */
  GPtrArray *variants; /* each operator's own settings */
  LatWorker *worker;
  gint current;
  gboolean filling;
  void (*chosen) (gpointer data, LatSettings *variant);
  gpointer data;
};

typedef struct
{
  gint index, width, height;
  LatPicture *picture, *thumbnail;
  LatSettings *settings;
} Job;

static void
free_job (gpointer data)
{
  Job *job = data;

  lat_picture_unref (job->picture);
  g_clear_pointer (&job->thumbnail, lat_picture_unref);
  lat_settings_free (job->settings);
  g_free (job);
}

static void
render (gpointer data, const LatProgress *progress G_GNUC_UNUSED)
{
  Job *job = data;
  g_autoptr (LatFilter) filter = lat_tone_analyse (job->picture, job->settings, NULL);
  const LatView view
      = { .proxy = lat_picture_within (job->picture, 3 * THUMBNAIL_WIDTH), .filter = filter };

  job->thumbnail = lat_view_fit (&view, job->width, job->height, NULL);
}

static void
start_thumbnail (LatGallery *gallery, gint index)
{
  Job *job = g_new (Job, 1);

  *job = (Job){ index,
                gallery->width,
                gallery->height,
                lat_picture_ref (gallery->picture),
                NULL,
                lat_settings_new (&lat_tone_tool.table) };
  lat_settings_free (job->settings->variant);
  job->settings->variant = lat_settings_copy (gallery->variants->pdata[index]);
  lat_worker_submit (gallery->worker, job);
}

static void
on_rendered (gpointer owner, gpointer data)
{
  LatGallery *gallery = owner;
  const Job *job = data;
  GtkTreeIter row;

  if (job->thumbnail
      && gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (gallery->store), &row, NULL, job->index))
    {
      g_autoptr (GdkPixbuf) pixbuf = lat_screen_pixbuf (gallery->icons, job->thumbnail, 1);

      gtk_list_store_set (gallery->store, &row, PIXBUF, pixbuf, -1);
    }
  if (job->index + 1 < (gint) gallery->variants->len)
    start_thumbnail (gallery, job->index + 1);
}

static void
on_selection (GtkIconView *icons, LatGallery *gallery)
{
  GList *selected = gtk_icon_view_get_selected_items (icons);
  const gint index = selected ? gtk_tree_path_get_indices (selected->data)[0] : gallery->current;

  g_list_free_full (selected, (GDestroyNotify) gtk_tree_path_free);
  if (index != gallery->current)
    gallery->chosen (gallery->data, lat_settings_copy (gallery->variants->pdata[index]));
}

static void
free_gallery (gpointer data)
{
  LatGallery *gallery = data;

  lat_worker_close (gallery->worker);
  g_ptr_array_unref (gallery->variants);
  lat_picture_unref (gallery->picture);
  g_object_unref (gallery->store);
  g_free (gallery);
}

/* GIMP's dark theme would write the selected label grey on grey.  */
static void
keep_label_colour (GtkWidget *icons)
{
  gtk_widget_modify_text (icons, GTK_STATE_SELECTED,
                          &gtk_widget_get_style (icons)->text[GTK_STATE_NORMAL]);
}

static void
add_cells (GtkCellLayout *icons)
{
  GtkCellRenderer *picture = gtk_cell_renderer_pixbuf_new ();
  GtkCellRenderer *label
      = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "scale", 0.8, "alignment", PANGO_ALIGN_CENTER,
                      "xalign", 0.0, "yalign", 0.0, "xpad", 0, "width", THUMBNAIL_WIDTH,
                      "wrap-width", THUMBNAIL_WIDTH, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_cell_layout_pack_start (icons, picture, FALSE);
  gtk_cell_layout_add_attribute (icons, picture, "pixbuf", PIXBUF);
  gtk_cell_layout_pack_start (icons, label, FALSE);
  gtk_cell_layout_add_attribute (icons, label, "text", LABEL);
}

LatGallery *
lat_gallery_new (LatPicture *picture, void (*chosen) (gpointer data, LatSettings *variant),
                 gpointer data)
{
  static const LatWork work = { render, on_rendered, free_job };
  const gdouble scale = fmin ((gdouble) THUMBNAIL_WIDTH / picture->source.width,
                              (gdouble) THUMBNAIL_HEIGHT / picture->source.height);
  LatGallery *gallery = g_new (LatGallery, 1);

  *gallery = (LatGallery){
    .store = gtk_list_store_new (N_COLUMNS, GDK_TYPE_PIXBUF, G_TYPE_STRING, G_TYPE_STRING),
    .picture = lat_picture_ref (picture),
    .width = MAX ((gint) (picture->source.width * scale), 1),
    .height = MAX ((gint) (picture->source.height * scale), 1),
    .variants = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_settings_free),
    .worker = lat_worker_new (&work, gallery),
    .chosen = chosen,
    .data = data
  };

  g_autoptr (GdkPixbuf) blank
      = gdk_pixbuf_new (GDK_COLORSPACE_RGB, TRUE, 8, gallery->width, gallery->height);
  gdk_pixbuf_fill (blank, 0x80808040);
  for (const LatTable *const *table = lat_tone_tool.table.variants; *table; table++)
    {
      g_autoptr (LatSettings) last = lat_last_values_load (&lat_tone_tool.table, (*table)->name);
      g_autofree gchar *tooltip
          = g_markup_printf_escaped ("<b>%s</b>\n%s", (*table)->name, _ ((*table)->blurb));

      g_ptr_array_add (gallery->variants, last->variant->table == *table
                                              ? g_steal_pointer (&last->variant)
                                              : lat_settings_new (*table));
      gtk_list_store_insert_with_values (gallery->store, NULL, -1, PIXBUF, blank, LABEL,
                                         _ ((*table)->label), TOOLTIP, tooltip, -1);
    }
  gallery->icons = g_object_new (GTK_TYPE_ICON_VIEW, "model", gallery->store, "tooltip-column",
                                 TOOLTIP, "selection-mode", GTK_SELECTION_BROWSE, "columns", 2,
                                 "item-width", THUMBNAIL_WIDTH + 8, "item-padding", 2, "margin", 2,
                                 "column-spacing", 2, "row-spacing", 2, NULL);
  add_cells (GTK_CELL_LAYOUT (gallery->icons));
  g_signal_connect (gallery->icons, "realize", G_CALLBACK (keep_label_colour), NULL);
  gallery->box = gtk_vbox_new (FALSE, 4);

  GtkWidget *title = gtk_label_new_with_mnemonic (_ ("Opera_tor"));
  gtk_label_set_mnemonic_widget (GTK_LABEL (title), gallery->icons);
  gtk_misc_set_alignment (GTK_MISC (title), 0, 0.5f);
  gtk_box_pack_start (GTK_BOX (gallery->box), title, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (gallery->box), lat_scrolled (gallery->icons, GTK_SHADOW_IN), TRUE,
                      TRUE, 0);
  gtk_widget_set_size_request (gallery->box, GALLERY_WIDTH, -1);
  g_signal_connect (gallery->icons, "selection-changed", G_CALLBACK (on_selection), gallery);
  g_object_set_data_full (G_OBJECT (gallery->box), "gallery", gallery, free_gallery);
  return gallery;
}

GtkWidget *
lat_gallery_widget (const LatGallery *gallery)
{
  return gallery->box;
}

void
lat_gallery_set_current (LatGallery *gallery, const LatSettings *variant)
{
  for (gallery->current = 0; lat_tone_tool.table.variants[gallery->current] != variant->table;)
    gallery->current++;
  lat_settings_free (gallery->variants->pdata[gallery->current]);
  gallery->variants->pdata[gallery->current] = lat_settings_copy (variant);

  GtkTreePath *path = gtk_tree_path_new_from_indices (gallery->current, -1);
  if (!gtk_icon_view_path_is_selected (GTK_ICON_VIEW (gallery->icons), path))
    {
      gtk_icon_view_select_path (GTK_ICON_VIEW (gallery->icons), path);
      gtk_icon_view_set_cursor (GTK_ICON_VIEW (gallery->icons), path, NULL, FALSE);
    }
  gtk_tree_path_free (path);
}

void
lat_gallery_fill (LatGallery *gallery)
{
  if (!gallery->filling)
    start_thumbnail (gallery, 0);
  gallery->filling = TRUE;
}
