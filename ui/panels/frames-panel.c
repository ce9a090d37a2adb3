#include "panels/frames-panel.h"

#include "settings/text.h"

static void
on_edited (gpointer data, const gchar *key, const gchar *value)
{
  const LatFramesPanel *panel = data;

  lat_dialog_set (panel->loader.dialog, panel->pane, key, value);
}

static void
on_automatic (LatFramesPanel *panel)
{
  lat_settings_set (panel->pane->settings, "times", "");
  on_edited (panel, "reference", "auto");
}

/* A file that cannot be read stays in the list, so that the user can remove it.  One RAW file may
 * give several frames.  */
static void
list_frames (gpointer data)
{
  const LatFramesPanel *panel = data;
  const GPtrArray *frames = panel->loader.frames;
  GtkDialog *dialog = GTK_DIALOG (panel->loader.dialog->window.dialog);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < (frames ? frames : panel->paths)->len; i++)
    g_ptr_array_add (names, frames ? lat_frame_short_name (frames->pdata[i])
                                   : g_filename_display_basename (panel->paths->pdata[i]));
  lat_frame_list_set_frames (panel->list, names, frames);

  if (panel->loader.dialog->window.busy)
    return;
  gtk_dialog_set_response_sensitive (dialog, GTK_RESPONSE_OK,
                                     frames || panel->loader.dialog->loading);
  gtk_dialog_set_response_sensitive (dialog, LAT_RESPONSE_SAVE,
                                     frames || panel->loader.dialog->loading);
}

void
lat_frames_panel_open (LatFramesPanel *panel, const GPtrArray *paths, const gchar *hint)
{
  g_autoptr (GPtrArray) earlier = g_steal_pointer (&panel->paths);

  panel->paths = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; paths && i < paths->len; i++)
    g_ptr_array_add (panel->paths, g_strdup (paths->pdata[i]));
  lat_window_tell (&panel->loader.dialog->window, "", FALSE);
  lat_loader_start (&panel->loader, panel->paths, hint);
  list_frames (panel);
}

gboolean
lat_frames_panel_supply (const LatFramesPanel *panel, LatAnalysis *analysis)
{
  analysis->shown_frame
      = lat_is_on (panel->showing) ? MAX (lat_frame_list_selected (panel->list), 0) + 1 : 0;
  return lat_loader_supply (&panel->loader, analysis);
}

gint
lat_frames_panel_picked (const LatFramesPanel *panel)
{
  const GPtrArray *frames = panel->loader.frames;
  const gint row = lat_frame_list_selected (panel->list);
  guint index = 0;

  if (row < 0 || !frames)
    return row;
  return g_ptr_array_find_with_equal_func (panel->paths, ((LatFrame *) frames->pdata[row])->path,
                                           g_str_equal, &index)
             ? (gint) index
             : -1;
}

static void
on_selected (const LatFramesPanel *panel)
{
  const gint row = lat_frame_list_selected (panel->list);

  lat_brush_pick (panel->brush, row);
  if (row >= 0 && lat_is_on (panel->showing))
    lat_dialog_changed (panel->loader.dialog);
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (panel->showing), row >= 0);
}

/* After a stroke, the user wants to see what it did.  */
static void
on_stroked (gpointer data)
{
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (((LatFramesPanel *) data)->showing), FALSE);
}

/* A list that is being destroyed still reports its selection.  */
static void
stop_listening (LatFramesPanel *panel)
{
  g_signal_handlers_disconnect_by_data (lat_frame_list_selection (panel->list), panel);
}

void
lat_frames_panel_init (LatFramesPanel *panel, LatDialog *dialog, LatPane *pane, GtkWidget *box,
                       gboolean narrow, GPtrArray *frames)
{
  GtkWidget *both = lat_pack (box, (narrow ? lat_column : lat_row) (6));

  *panel = (LatFramesPanel){ .loader = { .dialog = dialog,
                                         .frames = frames ? g_ptr_array_ref (frames) : NULL,
                                         .loaded = list_frames,
                                         .data = panel },
                             .pane = pane,
                             .list = lat_frame_list_new (narrow, on_edited, panel),
                             .paths = frames ? NULL : g_ptr_array_new () };
  lat_loader_init (&panel->loader);
  if (narrow)
    gtk_label_set_mnemonic_widget (
        GTK_LABEL (
            lat_pack (both, lat_left_label (_ ("Pick a frame _to see it, or to paint it in")))),
        gtk_bin_get_child (GTK_BIN (lat_frame_list_widget (panel->list))));
  lat_fill (both, lat_frame_list_widget (panel->list));
  g_signal_connect_swapped (lat_frame_list_selection (panel->list), "changed",
                            G_CALLBACK (on_selected), panel);

  GtkWidget *tools = lat_pack (both, lat_column (2));

  panel->showing = lat_pack (tools, gtk_check_button_new_with_label (_ ("Show the picked frame")));
  g_signal_connect_swapped (panel->showing, "toggled", G_CALLBACK (lat_dialog_changed), dialog);
  panel->brush = lat_brush_new (
      tools, dialog, pane, _ ("Ghost _brush"),
      _ ("Paint on the preview where the picked frame alone should be shown"), on_stroked, panel);
  lat_button (lat_pack (tools, lat_row (4)), _ ("Reset exposures"),
              _ ("Forget the corrected exposures and the chosen reference"),
              G_CALLBACK (on_automatic), panel);
  panel->buttons = lat_pack (tools, lat_row (4));
  if (frames)
    list_frames (panel);
  g_signal_connect_swapped (dialog->window.dialog, "destroy", G_CALLBACK (stop_listening), panel);
}

void
lat_frames_panel_clear (LatFramesPanel *panel)
{
  lat_loader_clear (&panel->loader);
  g_clear_pointer (&panel->paths, g_ptr_array_unref);
}

void
lat_frames_panel_script (const LatFramesPanel *panel, GString *script)
{
  const GPtrArray *paths = panel->paths;

  if (!paths)
    {
      g_string_append (script, LAT_SCRIPT_LAYER);
      return;
    }
  if (LAT_SCRIPT_COUNTS)
    g_string_append_printf (script, "%u ", paths->len);
  g_string_append (script, "'(");
  for (guint i = 0; i < paths->len; i++)
    {
      g_autofree gchar *argument = lat_path_to_argument (paths->pdata[i]);

      g_string_append (script, i ? " " : "");
      lat_text_append_scheme (script, argument);
    }
  g_string_append_c (script, ')');
}
