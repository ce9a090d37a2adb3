/* The dialog of Merge Exposures to HDR, for files and for layers.  */
#include "windows.h"

#include "preview/charts.h"
#include "panels/frames-panel.h"
#include "panels/framing-panel.h"
#include "panels/side.h"

typedef struct
{
  LatDialog dialog;
  LatSide side;
  LatFramesPanel frames;
  LatFramingPanel framing;
} MergeDialog;

static void
analyse (LatAnalysis *analysis, const LatProgress *progress)
{
  lat_analyse_merge (analysis, progress);
  if (!analysis->error)
    lat_chart_response (analysis);
}

static gboolean
supply (LatDialog *dialog, LatAnalysis *analysis)
{
  const MergeDialog *self = (MergeDialog *) dialog;

  lat_side_update (&self->side);
  analysis->analyse = analyse;
  lat_framing_panel_uncrop (&self->framing, analysis->settings);
  return lat_frames_panel_supply (&self->frames, analysis);
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  lat_frames_panel_script (&((MergeDialog *) dialog)->frames, text);
  return lat_settings_format (dialog->panes->settings, LAT_WRITE_CHANGES);
}

static void
on_analysed (LatDialog *dialog)
{
  const MergeDialog *self = (MergeDialog *) dialog;

  lat_plot_set_chart (self->side.plot, &dialog->analysis->chart);
  lat_frame_list_show_merge (self->frames.list, dialog->analysis->merge);
}

static gboolean
save_response (const LatAnalysis *analysis, const gchar *path, GError **error)
{
  return lat_response_save (&analysis->merge->response, path, error);
}

static void
open_frames (MergeDialog *self, const GPtrArray *paths)
{
  lat_history_forget (self->dialog.history);
  lat_frames_panel_open (&self->frames, paths,
                         _ ("Add the frames of one bracket, or drop them here"));
}

/* Adds the files MORE, which may be NULL.  Exposures and strokes belonged to the old set of frames,
 * and are reset.  */
static void
add_frames (gpointer data, const GPtrArray *more)
{
  MergeDialog *self = data;
  g_autoptr (LatSettings) defaults = lat_settings_new (&lat_merge_table);

  if (self->dialog.window.busy)
    return;
  for (guint i = 0; more && i < more->len; i++)
    g_ptr_array_add (self->frames.paths, g_strdup (more->pdata[i]));
  lat_settings_keep_job (self->dialog.panes->settings, defaults);
  lat_pane_set (self->dialog.panes, self->dialog.panes->settings);
  open_frames (self, self->frames.paths);
}

static void
on_add (MergeDialog *self)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (self->frames.buttons, _ ("Add Frames"),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, TRUE, NULL);

  if (paths->len > 0)
    add_frames (self, paths);
}

static void
on_remove (MergeDialog *self)
{
  const gint index = lat_frames_panel_picked (&self->frames);

  if (index < 0)
    return;
  g_ptr_array_remove_index (self->frames.paths, index);
  add_frames (self, NULL);
}

static gboolean
run (const LatDialogHost *host, const GPtrArray *paths, GPtrArray *frames,
     const LatSettings *settings, GError **error)
{
  static const LatDialogKind kind = { .supply = supply, .script = script, .analysed = on_analysed };
  static const LatCurveFile response_file = { "response-file", save_response };
  MergeDialog self = { .dialog.n_panes = 0 };

  lat_window_init (&self.dialog.window, settings->table, _ ("_OK"));
  lat_dialog_init (&self.dialog, &kind, host,
                   &(LatPreviewButtons){ .alternative = _ ("Tone _mapped"),
                                         .area = _ ("Sho_w ghosts"),
                                         .alternative_at_first = TRUE,
                                         .has_exposure = TRUE });
  lat_side_init (&self.side, &self.dialog, settings, _ ("Camera response: stops by code"),
                 &response_file);
  lat_framing_panel_init (&self.framing, &self.dialog, self.dialog.panes, self.side.framing);
  lat_frames_panel_init (&self.frames, &self.dialog, self.dialog.panes, self.dialog.centre, FALSE,
                         frames);
  if (paths)
    {
      lat_button (self.frames.buttons, _ ("A_dd..."),
                  _ ("Choose frames; they can also be dropped on this window"), G_CALLBACK (on_add),
                  &self);
      lat_button (self.frames.buttons, _ ("Remove"), _ ("Take the selected frame out of the list"),
                  G_CALLBACK (on_remove), &self);
      lat_accept_drops (self.dialog.window.dialog, add_frames, &self);
      open_frames (&self, paths);
    }

  const gboolean done = lat_dialog_run (&self.dialog, error);
  lat_frames_panel_clear (&self.frames);
  return done;
}

gboolean
lat_merge_files_dialog (const LatDialogHost *host, const GPtrArray *paths,
                        const LatSettings *settings, GError **error)
{
  return run (host, paths, NULL, settings, error);
}

gboolean
lat_merge_layers_dialog (const LatDialogHost *host, GPtrArray *frames, const LatSettings *settings,
                         GError **error)
{
  return run (host, NULL, frames, settings, error);
}
