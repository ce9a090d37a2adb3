#include "batch-list.h"

#include "widgets.h"

#define THUMBNAIL_WIDTH 66
#define THUMBNAIL_HEIGHT 44
#define TEXT_WIDTH 270

enum
{
  PIXBUF,
  TEXT,
  N_COLUMNS
};

/* FRAME is -1 if the bracket's own row is selected.  */
static gboolean
get_selected (const LatBatchList *list, guint *group, gint *frame)
{
  GtkTreeIter row;

  if (!gtk_tree_selection_get_selected (gtk_tree_view_get_selection (GTK_TREE_VIEW (list->view)),
                                        NULL, &row))
    return FALSE;

  GtkTreePath *path = gtk_tree_model_get_path (GTK_TREE_MODEL (list->store), &row);
  *group = gtk_tree_path_get_indices (path)[0];
  *frame = gtk_tree_path_get_depth (path) > 1 ? gtk_tree_path_get_indices (path)[1] : -1;
  gtk_tree_path_free (path);
  return TRUE;
}

static void
on_selection (LatBatchList *list)
{
  guint group;
  gint frame;

  if (list->filling || !get_selected (list, &group, &frame)
      || list->shown == list->groups->pdata[group])
    return;
  list->shown = list->groups->pdata[group];
  list->selected (list->data, list->shown);
}

/* STATE and REMARK may be NULL.  */
static void
describe (LatBatchList *list, GtkTreeIter *row, const GPtrArray *paths, const gchar *state,
          const gchar *remark)
{
  g_autofree gchar *first = g_filename_display_basename (paths->pdata[0]),
                   *last = g_filename_display_basename (paths->pdata[paths->len - 1]),
                   *valid = g_strchomp (g_utf8_make_valid (remark ? remark : "", -1));
  g_autofree gchar *text = g_markup_printf_escaped (
      "%s%s%s (%u)  <b>%s</b>%s<small>%s</small>", first, paths->len > 1 ? " … " : "",
      paths->len > 1 ? last : "", paths->len, state ? state : "", *valid ? "\n" : "", valid);

  gtk_tree_store_set (list->store, row, TEXT, text, -1);
}

static void
fill (LatBatchList *list, guint selected)
{
  const guint count = list->groups ? list->groups->len : 0;

  list->filling = TRUE;
  list->shown = NULL;
  lat_thumbnails_forget (list->thumbnails);
  gtk_tree_store_clear (list->store);
  for (guint i = 0; i < count; i++)
    {
      const LatGroup *group = list->groups->pdata[i];
      GtkTreeIter row;

      gtk_tree_store_append (list->store, &row, NULL);
      describe (list, &row, group->paths, NULL, group->note);
      lat_thumbnails_add_bracket (list->thumbnails, &row, group->paths);
      for (guint k = 0; k < group->paths->len; k++)
        {
          g_autofree gchar *name = g_filename_display_basename (group->paths->pdata[k]),
                           *text = g_markup_escape_text (name, -1);

          gtk_tree_store_insert_with_values (list->store, NULL, &row, -1, TEXT, text, -1);
        }
    }
  list->filling = FALSE;
  if (count == 0)
    {
      list->selected (list->data, NULL);
      return;
    }

  GtkTreePath *path = gtk_tree_path_new_from_indices ((gint) MIN (selected, count - 1), -1);
  gtk_tree_view_set_cursor (GTK_TREE_VIEW (list->view), path, NULL, FALSE);
  gtk_tree_path_free (path);
}

/* With the bracket's own row selected, this opens it, so that a frame can be chosen.  */
static void
on_split (LatBatchList *list)
{
  guint group;
  gint frame;

  if (!get_selected (list, &group, &frame))
    return;
  if (frame > 0 && lat_groups_split (list->groups, group, frame))
    {
      fill (list, group + 1);
      return;
    }

  GtkTreePath *path = gtk_tree_path_new_from_indices (
      (gint) group, (gint) ((LatGroup *) list->groups->pdata[group])->paths->len / 2, -1);
  gtk_tree_view_expand_to_path (GTK_TREE_VIEW (list->view), path);
  gtk_tree_view_set_cursor (GTK_TREE_VIEW (list->view), path, NULL, FALSE);
  gtk_widget_grab_focus (list->view);
  gtk_tree_path_free (path);
}

static void
on_join (LatBatchList *list)
{
  guint group;
  gint frame;

  if (get_selected (list, &group, &frame) && lat_groups_join_next (list->groups, group))
    fill (list, group);
}

static void
on_leave_out (LatBatchList *list)
{
  guint group;
  gint frame;

  if (get_selected (list, &group, &frame) && lat_groups_leave_out (list->groups, group, frame))
    fill (list, group);
}

static void
on_destroy (LatBatchList *list)
{
  list->filling = TRUE;
  g_clear_pointer (&list->groups, g_ptr_array_unref);
}

void
lat_batch_list_init (LatBatchList *list, void (*selected) (gpointer data, const LatGroup *group),
                     gpointer data)
{
  GtkTreeStore *store = gtk_tree_store_new (N_COLUMNS, GDK_TYPE_PIXBUF, G_TYPE_STRING);
  GtkWidget *view = g_object_new (GTK_TYPE_TREE_VIEW, "model", store, "headers-visible", FALSE,
                                  "enable-search", FALSE, NULL);
  GtkTreeViewColumn *column = gtk_tree_view_column_new ();
  GtkCellRenderer *picture = gtk_cell_renderer_pixbuf_new (),
                  *text
                  = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "wrap-width", TEXT_WIDTH, "width",
                                  TEXT_WIDTH, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  *list = (LatBatchList){ .widget = lat_column (4),
                          .view = view,
                          .store = store,
                          .selected = selected,
                          .data = data,
                          .thumbnails = lat_thumbnails_new (view, GTK_TREE_MODEL (store), PIXBUF,
                                                            THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT) };
  g_object_unref (store);
  gtk_tree_view_column_pack_start (column, picture, FALSE);
  lat_show_thumbnails (GTK_CELL_LAYOUT (column), view, picture, PIXBUF);
  gtk_tree_view_column_pack_start (column, text, TRUE);
  gtk_tree_view_column_add_attribute (column, text, "markup", TEXT);
  gtk_tree_view_append_column (GTK_TREE_VIEW (view), column);
  gtk_scrolled_window_set_policy (
      GTK_SCROLLED_WINDOW (lat_fill (list->widget, lat_scrolled (view, GTK_SHADOW_IN))),
      GTK_POLICY_AUTOMATIC, GTK_POLICY_AUTOMATIC);
  g_signal_connect_swapped (gtk_tree_view_get_selection (GTK_TREE_VIEW (view)), "changed",
                            G_CALLBACK (on_selection), list);
  g_signal_connect_swapped (view, "destroy", G_CALLBACK (on_destroy), list);

  GtkWidget *row = lat_pack (list->widget, lat_row (4));
  lat_button (row, _ ("_Divide"), _ ("Start a new bracket at the selected frame"),
              G_CALLBACK (on_split), list);
  lat_button (row, _ ("_Join"), _ ("Join the selected bracket and the next"), G_CALLBACK (on_join),
              list);
  lat_button (row, _ ("Leave o_ut"), _ ("Leave the selected bracket or frame out"),
              G_CALLBACK (on_leave_out), list);
}

void
lat_batch_list_set (LatBatchList *list, GPtrArray *groups)
{
  g_clear_pointer (&list->groups, g_ptr_array_unref);
  list->groups = groups;
  fill (list, 0);
}

void
lat_batch_list_show_ending (LatBatchList *list, const LatJobResult *ending)
{
  static const gchar *const states[]
      = { N_ ("listed"), N_ ("done already"), N_ ("written"), N_ ("failed") };
  GtkTreeIter row;

  for (guint i = 0; i < list->groups->len; i++)
    if (((LatGroup *) list->groups->pdata[i])->paths == ending->job->paths
        && gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (list->store), &row, NULL, (gint) i))
      describe (list, &row, ending->job->paths, _ (states[ending->fate]),
                ending->error ? ending->error : ending->notes);
}
