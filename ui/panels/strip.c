#include "panels/strip.h"

const LatGroup *
lat_strip_current (const LatStrip *strip)
{
  return strip->gallery->current >= 0 ? strip->groups->pdata[strip->gallery->current] : NULL;
}

GPtrArray *
lat_strip_selection (const LatStrip *strip)
{
  g_autoptr (GArray) indices = lat_gallery_selection (strip->gallery);
  GPtrArray *selection = g_ptr_array_new ();

  for (guint k = 0; k < indices->len; k++)
    g_ptr_array_add (selection, strip->groups->pdata[g_array_index (indices, gint, k)]);
  if (selection->len == 0 && lat_strip_current (strip))
    g_ptr_array_add (selection, (gpointer) lat_strip_current (strip));
  return selection;
}

gchar *
lat_strip_folder (const LatStrip *strip)
{
  const gchar *first = strip->places->len ? strip->places->pdata[0]
                                          : ((LatGroup *) strip->groups->pdata[0])->paths->pdata[0];

  return g_file_test (first, G_FILE_TEST_IS_DIR) ? g_strdup (first) : g_path_get_dirname (first);
}

static void
open_current (LatStrip *strip, gboolean inherits)
{
  const LatGroup *group = lat_strip_current (strip);

  strip->leaving (strip->dialog);
  lat_ledger_show (strip->ledger, group ? group->paths : NULL, inherits);
  lat_frames_panel_open (strip->frames, group ? group->paths : NULL,
                         _ ("Drop the frames of a bracket here, or a folder"));
}

static void
on_chosen (gpointer strip, gint index G_GNUC_UNUSED)
{
  open_current (strip, FALSE);
}

void
lat_strip_refresh (LatStrip *strip, gint index, gboolean inherits)
{
  lat_gallery_clear (strip->gallery);
  for (guint i = 0; i < strip->groups->len; i++)
    {
      const LatGroup *group = strip->groups->pdata[i];
      g_autofree gchar *name = g_filename_display_basename (group->paths->pdata[0]),
                       *label = g_strdup_printf ("%s (%u)", name, group->paths->len),
                       *files = lat_describe_files (group->paths),
                       *tooltip = g_strjoin ("\n", files, group->note, NULL);
      GtkTreeIter row = lat_gallery_add (strip->gallery, label, tooltip);

      lat_thumbnails_add_bracket (strip->gallery->thumbnails, &row, group->paths);
    }
  lat_gallery_select (strip->gallery, MIN (MAX (index, 0), (gint) strip->groups->len - 1));
  open_current (strip, inherits);
}

/* Counts the groups that have more than one shot, and sets *FIRST to the first of them.  */
static guint
count_brackets (const GPtrArray *groups, gint *first)
{
  guint count = 0;

  for (guint i = 0; i < groups->len; i++)
    if (((LatGroup *) groups->pdata[i])->paths->len > 1 && count++ == 0)
      *first = (gint) i;
  return count;
}

static gboolean
search (gpointer data)
{
  LatStrip *strip = data;
  LatWindow *window = &strip->dialog->window;
  g_autoptr (GPtrArray) places
      = g_ptr_array_copy (strip->places, (GCopyFunc) (GCallback) g_strdup, NULL);
  g_autoptr (GError) error = NULL;
  gboolean has_folder = FALSE;
  gint first = 0;

  strip->searching = 0;
  if (window->busy || places->len == 0)
    return G_SOURCE_REMOVE;
  for (guint i = 0; i < places->len; i++)
    has_folder |= g_file_test (places->pdata[i], G_FILE_TEST_IS_DIR);
  g_ptr_array_add (places, NULL);
  lat_window_set_busy (window, TRUE);

  g_autoptr (GPtrArray) groups
      = lat_batch_group ((const gchar *const *) places->pdata, NULL,
                         &(LatBatchOptions){ .batch = strip->grouping.settings },
                         strip->dialog->host->loader, &window->progress, &error);

  lat_window_set_busy (window, FALSE);
  if (groups && groups->len == 0 && has_folder)
    lat_fail_read (&error, places->pdata[0], _ ("there are no pictures in it"));
  if (error || !groups)
    {
      lat_window_tell (window, error ? error->message : "", TRUE);
      return G_SOURCE_REMOVE;
    }
  /* Files that the user picked are one bracket, unless they plainly are several.  */
  if (count_brackets (groups, &first) <= 1 && !has_folder && groups->len != 1)
    {
      g_ptr_array_set_size (groups, 0);
      for (guint i = 0; i < strip->places->len; i++)
        lat_groups_add_frame (groups, 0, strip->places->pdata[i]);
    }
  g_ptr_array_unref (strip->groups);
  strip->groups = g_steal_pointer (&groups);
  lat_strip_refresh (strip, first, FALSE);
  return G_SOURCE_REMOVE;
}

static void
search_soon (gpointer data, const LatParam *changed G_GNUC_UNUSED)
{
  LatStrip *strip = data;

  if (!strip->searching)
    strip->searching = g_idle_add (search, strip);
}

void
lat_strip_open (LatStrip *strip, const GPtrArray *places)
{
  if (places->len == 0 || strip->dialog->window.busy)
    return;
  g_ptr_array_set_size (strip->places, 0);
  for (guint i = 0; i < places->len; i++)
    g_ptr_array_add (strip->places, g_strdup (places->pdata[i]));
  search_soon (strip, NULL);
}

static void
add_frames (LatStrip *strip, const GPtrArray *paths)
{
  const gint index = MAX (strip->gallery->current, 0);

  for (guint i = 0; i < paths->len; i++)
    lat_groups_add_frame (strip->groups, index, paths->pdata[i]);
  if (paths->len > 0)
    lat_strip_refresh (strip, index, TRUE);
}

/* A single dropped file is added to the bracket on show.  Anything else replaces all brackets.  */
static void
on_drop (gpointer data, const GPtrArray *places)
{
  LatStrip *strip = data;

  if (places->len > 1 || g_file_test (places->pdata[0], G_FILE_TEST_IS_DIR))
    lat_strip_open (strip, places);
  else if (!strip->dialog->window.busy)
    add_frames (strip, places);
}

static void
on_folder (LatStrip *strip)
{
  g_autoptr (GPtrArray) paths
      = lat_choose_files (strip->gallery->widget, _ ("Choose a Folder"),
                          GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, FALSE, NULL);

  lat_strip_open (strip, paths);
}

static void
on_files (LatStrip *strip)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (strip->gallery->widget, _ ("Open Frames"),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, TRUE, NULL);

  lat_strip_open (strip, paths);
}

static void
on_add (LatStrip *strip)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (strip->gallery->widget, _ ("Add Frames"),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, TRUE, NULL);

  add_frames (strip, paths);
}

static void
show_correction (LatStrip *strip, gboolean made, gboolean inherits)
{
  if (made)
    lat_strip_refresh (strip, strip->gallery->current, inherits);
}

/* Divides the bracket before the picked frame, or else in the middle.  */
static void
on_divide (LatStrip *strip)
{
  const LatGroup *group = lat_strip_current (strip);
  const gint picked = lat_frames_panel_picked (strip->frames);

  show_correction (
      strip,
      group
          && lat_groups_split (strip->groups, strip->gallery->current,
                               picked > 0 ? (guint) picked : (group->paths->len + 1) / 2),
      TRUE);
}

static void
on_join (LatStrip *strip)
{
  show_correction (strip,
                   lat_strip_current (strip)
                       && lat_groups_join_next (strip->groups, strip->gallery->current),
                   TRUE);
}

static void
on_leave_out (LatStrip *strip)
{
  g_autoptr (GPtrArray) selection = lat_strip_selection (strip);

  for (guint k = 0; k < selection->len; k++)
    g_ptr_array_remove (strip->groups, selection->pdata[k]);
  show_correction (strip, selection->len > 0, FALSE);
}

static void
on_leave_frame_out (LatStrip *strip)
{
  const gint picked = lat_frames_panel_picked (strip->frames);

  if (picked < 0)
    lat_window_tell (&strip->dialog->window, _ ("Pick a frame under Frames and ghosts first."),
                     TRUE);
  show_correction (strip, lat_groups_leave_out (strip->groups, strip->gallery->current, picked),
                   TRUE);
}

static void
copy_settings (const LatStrip *strip, const GPtrArray *targets)
{
  const LatGroup *source = lat_strip_current (strip);
  g_autofree gchar *message = g_strdup_printf (_ ("Brackets that took these settings: %d"),
                                               MAX ((gint) targets->len - 1, 0));

  for (guint k = 0; source && k < targets->len; k++)
    {
      const GPtrArray *paths = ((LatGroup *) targets->pdata[k])->paths;
      g_autoptr (LatRecipe) copy = lat_recipe_transfer (
          lat_ledger_get (strip->ledger, source->paths), lat_ledger_get (strip->ledger, paths));

      lat_ledger_set (strip->ledger, paths, copy);
    }
  lat_window_tell (&strip->dialog->window, message, FALSE);
}

static void
on_copy_to_selected (LatStrip *strip)
{
  g_autoptr (GPtrArray) selection = lat_strip_selection (strip);

  copy_settings (strip, selection);
}

static void
on_copy_to_all (LatStrip *strip)
{
  copy_settings (strip, strip->groups);
}

static GtkWidget *
make_menu (LatStrip *strip)
{
  static const struct
  {
    const gchar *label; /* NULL for a line */
    void (*act) (LatStrip *strip);
  } items[] = { { N_ ("Open a _folder..."), on_folder },
                { N_ ("_Open frames..."), on_files },
                { NULL, NULL },
                { N_ ("_Divide this bracket"), on_divide },
                { N_ ("_Join it with the next"), on_join },
                { N_ ("Add fra_mes to it..."), on_add },
                { N_ ("Leave the _picked frame out"), on_leave_frame_out },
                { N_ ("_Leave the selected brackets out"), on_leave_out },
                { NULL, NULL },
                { N_ ("Copy the settings to the _selected"), on_copy_to_selected },
                { N_ ("Copy the settings to _all"), on_copy_to_all } };
  GtkWidget *bar = gtk_menu_bar_new (),
            *title = gtk_menu_item_new_with_mnemonic (_ ("Br_ackets ▾")), *menu = gtk_menu_new ();

  for (gsize k = 0; k < G_N_ELEMENTS (items); k++)
    {
      GtkWidget *item = items[k].label ? gtk_menu_item_new_with_mnemonic (_ (items[k].label))
                                       : gtk_separator_menu_item_new ();

      if (items[k].act)
        g_signal_connect_swapped (item, "activate", G_CALLBACK (items[k].act), strip);
      gtk_menu_shell_append (GTK_MENU_SHELL (menu), item);
    }
  gtk_menu_item_set_submenu (GTK_MENU_ITEM (title), menu);
  gtk_menu_shell_append (GTK_MENU_SHELL (bar), title);
  return bar;
}

void
lat_strip_init (LatStrip *strip, const LatSettings *grouping, GtkWidget *box)
{
  static const gchar *const keys[] = { "count", "prefer", NULL };

  strip->groups = lat_groups_new ();
  strip->places = g_ptr_array_new_with_free_func (g_free);
  strip->gallery = lat_gallery_new (NULL, 1, on_chosen, strip);
  strip->grouping = (LatPane){
    .front = box, .favourites = keys, .shares_window = TRUE, .changed = search_soon, .data = strip
  };
  lat_pane_set (&strip->grouping, lat_settings_copy (grouping));
  gtk_icon_view_set_selection_mode (GTK_ICON_VIEW (strip->gallery->icons), GTK_SELECTION_MULTIPLE);
  gtk_box_reorder_child (GTK_BOX (strip->gallery->widget),
                         lat_pack (strip->gallery->widget, make_menu (strip)), 0);
  lat_accept_drops (strip->dialog->window.dialog, on_drop, strip);
}

void
lat_strip_clear (LatStrip *strip)
{
  g_clear_handle_id (&strip->searching, g_source_remove);
  lat_settings_free (strip->grouping.settings);
  g_ptr_array_unref (strip->groups);
  g_ptr_array_unref (strip->places);
}
