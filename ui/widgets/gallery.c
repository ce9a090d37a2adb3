#include "widgets/gallery.h"

#include "widgets/widgets.h"

#define THUMBNAIL_WIDTH 104
#define THUMBNAIL_HEIGHT 78
#define COLUMN_WIDTH 114
#define SCROLLBAR_WIDTH 22

enum
{
  PIXBUF,
  LABEL,
  TOOLTIP,
  N_COLUMNS
};

/* While more choices are added to the selection, the current one stays.  */
static void
on_selection (GtkIconView *icons G_GNUC_UNUSED, LatGallery *gallery)
{
  g_autoptr (GArray) selected = lat_gallery_selection (gallery);

  for (guint k = 0; k < selected->len; k++)
    if (g_array_index (selected, gint, k) == gallery->current)
      return;
  if (selected->len == 0)
    return;
  gallery->current = g_array_index (selected, gint, 0);
  gallery->chosen (gallery->data, gallery->current);
}

GArray *
lat_gallery_selection (const LatGallery *gallery)
{
  GList *selected = gtk_icon_view_get_selected_items (GTK_ICON_VIEW (gallery->icons));
  GArray *indices = g_array_new (FALSE, FALSE, sizeof (gint));

  selected = g_list_sort (selected, (GCompareFunc) gtk_tree_path_compare);
  for (const GList *item = selected; item; item = item->next)
    g_array_append_vals (indices, gtk_tree_path_get_indices (item->data), 1);
  g_list_free_full (selected, (GDestroyNotify) gtk_tree_path_free);
  return indices;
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
  lat_show_thumbnails (icons, GTK_WIDGET (icons), picture, PIXBUF);
  gtk_cell_layout_pack_start (icons, label, FALSE);
  gtk_cell_layout_add_attribute (icons, label, "text", LABEL);
}

LatGallery *
lat_gallery_new (const gchar *title, gint n_columns, void (*chosen) (gpointer data, gint index),
                 gpointer data)
{
  GtkListStore *store
      = gtk_list_store_new (N_COLUMNS, GDK_TYPE_PIXBUF, G_TYPE_STRING, G_TYPE_STRING);
  GtkWidget *box = lat_column (4),
            *icons
            = g_object_new (GTK_TYPE_ICON_VIEW, "model", store, "tooltip-column", TOOLTIP,
                            "columns", n_columns, "item-width", THUMBNAIL_WIDTH + 4, "item-padding",
                            2, "margin", 2, "column-spacing", 2, "row-spacing", 2, NULL);
  LatGallery *gallery
      = g_memdup2 (&(LatGallery){ box, icons, store,
                                  lat_thumbnails_new (icons, GTK_TREE_MODEL (store), PIXBUF,
                                                      THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT),
                                  -1, chosen, data },
                   sizeof (LatGallery));

  g_object_unref (store);
  add_cells (GTK_CELL_LAYOUT (icons));
  if (title)
    gtk_label_set_mnemonic_widget (GTK_LABEL (lat_pack (box, lat_left_label (title))), icons);
  lat_fill (box, lat_scrolled (icons, GTK_SHADOW_IN));
  gtk_widget_set_size_request (box, n_columns * COLUMN_WIDTH + SCROLLBAR_WIDTH, -1);
  g_signal_connect (icons, "selection-changed", G_CALLBACK (on_selection), gallery);
  g_object_set_data_full (G_OBJECT (box), "gallery", gallery, g_free);
  return gallery;
}

GtkTreeIter
lat_gallery_add (LatGallery *gallery, const gchar *label, const gchar *tooltip)
{
  g_autofree gchar *markup = g_markup_escape_text (tooltip, -1);
  GtkTreeIter row;

  gtk_list_store_insert_with_values (gallery->store, &row, -1, LABEL, label, TOOLTIP, markup, -1);
  return row;
}

void
lat_gallery_clear (LatGallery *gallery)
{
  lat_gallery_select (gallery, -1);
  lat_thumbnails_forget (gallery->thumbnails);
  gtk_list_store_clear (gallery->store);
}

void
lat_gallery_select (LatGallery *gallery, gint index)
{
  GtkIconView *icons = GTK_ICON_VIEW (gallery->icons);

  gallery->current = index;
  if (index < 0)
    {
      gtk_icon_view_unselect_all (icons);
      return;
    }

  GtkTreePath *path = gtk_tree_path_new_from_indices (index, -1);
  if (!gtk_icon_view_path_is_selected (icons, path))
    {
      gtk_icon_view_select_path (icons, path);
      gtk_icon_view_set_cursor (icons, path, NULL, FALSE);
    }
  gtk_tree_path_free (path);
}

void
lat_gallery_show_tones (LatGallery *gallery, LatPicture *picture, const GPtrArray *settings)
{
  GtkTreeIter row;

  lat_thumbnails_forget (gallery->thumbnails);
  for (gint i = 0; gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (gallery->store), &row, NULL, i);
       i++)
    lat_thumbnails_add_tone (gallery->thumbnails, &row, picture, settings->pdata[i]);
}
