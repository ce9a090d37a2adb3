#include "frames-panel.h"

#include "settings/text.h"

static void
on_edited (gpointer data, const gchar *key, const gchar *value)
{
  const LatFramesPanel *panel = data;

  lat_settings_set (panel->pane->settings, key, value);
  lat_dialog_changed (panel->loader.dialog);
}

static void
on_automatic (LatFramesPanel *panel)
{
  lat_settings_set (panel->pane->settings, "times", "");
  on_edited (panel, "reference", "auto");
}

/* A file that fails stays in the list, to be removed.  One RAW file may give several frames.  */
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
  lat_brush_set_frames (panel->brush, names);
  if (panel->loader.dialog->window.busy)
    return;
  gtk_dialog_set_response_sensitive (dialog, GTK_RESPONSE_OK,
                                     frames || panel->loader.dialog->loading);
  gtk_dialog_set_response_sensitive (dialog, LAT_RESPONSE_SAVE,
                                     frames || panel->loader.dialog->loading);
}

void
lat_frames_panel_open (LatFramesPanel *panel, const GPtrArray *paths)
{
  for (guint i = 0; paths && i < paths->len; i++)
    g_ptr_array_add (panel->paths, g_strdup (paths->pdata[i]));
  lat_window_tell (&panel->loader.dialog->window, "", FALSE);
  lat_history_forget (panel->loader.dialog->history);
  lat_loader_start (&panel->loader, panel->paths,
                    panel->offer ? _ ("Drop the frames of a bracket here, or a folder")
                                 : _ ("Add the frames of one bracket, or drop them here"));
  list_frames (panel);
}

void
lat_frames_panel_add (LatFramesPanel *panel, const GPtrArray *paths)
{
  g_autoptr (LatSettings) defaults = lat_settings_new (&lat_merge_table);

  lat_settings_keep_job (panel->pane->settings, defaults);
  lat_frames_panel_open (panel, paths);
}

void
lat_frames_panel_replace (LatFramesPanel *panel, const GPtrArray *paths)
{
  g_ptr_array_set_size (panel->paths, 0);
  lat_frames_panel_add (panel, paths);
}

static void
take (gpointer data, const GPtrArray *places)
{
  LatFramesPanel *panel = data;

  if (places->len == 0 || panel->loader.dialog->window.busy)
    return;
  if (panel->offer)
    panel->offer (panel->loader.dialog, places);
  else
    lat_frames_panel_add (panel, places);
}

static void
on_add (LatFramesPanel *panel)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (panel->buttons, _ ("Add Frames"),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, TRUE, NULL);

  if (panel->paths->len > 0 && paths->len > 0)
    lat_frames_panel_add (panel, paths);
  else
    take (panel, paths);
}

static void
on_remove (LatFramesPanel *panel)
{
  const GPtrArray *frames = panel->loader.frames;
  const gint row = lat_frame_list_selected (panel->list);
  guint index = row;

  if (row < 0
      || (frames
          && !g_ptr_array_find_with_equal_func (
              panel->paths, ((LatFrame *) frames->pdata[row])->path, g_str_equal, &index)))
    return;
  g_ptr_array_remove_index (panel->paths, index);
  lat_frames_panel_add (panel, NULL);
}

static void
on_selected (const LatFramesPanel *panel)
{
  if (lat_frame_list_selected (panel->list) >= 0)
    lat_brush_pick (panel->brush, lat_frame_list_selected (panel->list));
}

/* A list that is being destroyed still reports its selection.  */
static void
stop_listening (LatFramesPanel *panel)
{
  g_signal_handlers_disconnect_by_data (lat_frame_list_selection (panel->list), panel);
}

void
lat_frames_panel_init (LatFramesPanel *panel, LatDialog *dialog, LatPane *pane, GPtrArray *frames)
{
  *panel = (LatFramesPanel){ .loader = { .dialog = dialog,
                                         .frames = frames ? g_ptr_array_ref (frames) : NULL,
                                         .loaded = list_frames,
                                         .data = panel },
                             .pane = pane,
                             .list = lat_frame_list_new (on_edited, panel),
                             .brush = lat_brush_new (dialog->centre, dialog, pane) };
  lat_loader_init (&panel->loader);

  GtkWidget *row = lat_pack (dialog->centre, lat_row (6));
  lat_fill (row, lat_frame_list_widget (panel->list));
  g_signal_connect_swapped (lat_frame_list_selection (panel->list), "changed",
                            G_CALLBACK (on_selected), panel);
  panel->buttons = lat_pack (row, lat_column (2));
  if (frames)
    list_frames (panel);
  else
    {
      panel->paths = g_ptr_array_new_with_free_func (g_free);
      lat_button (panel->buttons, _ ("A_dd..."),
                  _ ("Choose frames; they can also be dropped on this window"), G_CALLBACK (on_add),
                  panel);
      lat_button (panel->buttons, _ ("Remove"), _ ("Take the selected frame out of the list"),
                  G_CALLBACK (on_remove), panel);
      lat_accept_drops (dialog->window.dialog, take, panel);
    }
  lat_button (panel->buttons, _ ("Automatic"),
              _ ("Forget the corrected exposures and the chosen reference"),
              G_CALLBACK (on_automatic), panel);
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
      g_autofree gchar *uri = g_utf8_validate (paths->pdata[i], -1, NULL)
                                  ? NULL
                                  : g_filename_to_uri (paths->pdata[i], NULL, NULL);

      g_string_append (script, i ? " " : "");
      lat_text_append_scheme (script, uri ? uri : paths->pdata[i]);
    }
  g_string_append_c (script, ')');
}
