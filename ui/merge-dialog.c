/* The dialog of Merge Exposures to HDR, for files and for layers.  */
#include "charts.h"
#include "frames-panel.h"
#include "side.h"

typedef struct
{
  LatDialog dialog;
  LatSide side;
  LatFramesPanel frames;
} MergeDialog;

static void
analyse (LatOutcome *outcome, const LatProgress *progress)
{
  lat_outcome_analyse_merge (outcome, progress);
  if (!outcome->error)
    lat_chart_response (outcome);
}

static gboolean
supply (LatDialog *dialog, LatOutcome *outcome)
{
  const MergeDialog *self = (MergeDialog *) dialog;

  lat_side_update (&self->side);
  outcome->analyse = analyse;
  return lat_loader_supply (&self->frames.loader, outcome);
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

  lat_plot_set_chart (self->side.plot, &dialog->outcome->chart);
  lat_frame_list_show_merge (self->frames.list, dialog->outcome->merge);
}

static gboolean
save_response (const LatOutcome *outcome, const gchar *path, GError **error)
{
  return lat_response_save (&outcome->merge->response, path, error);
}

static gboolean
run (const LatDialogHost *host, const GPtrArray *paths, GPtrArray *frames,
     const LatSettings *settings, GError **error)
{
  static const LatDialogKind kind = { .supply = supply, .script = script, .analysed = on_analysed };
  static const LatCurveFile response_file = { "response-file", save_response };
  MergeDialog self = { .dialog.n_panes = 0 };

  lat_window_init (&self.dialog.window, settings->table, NULL, _ ("_OK"));
  lat_dialog_init (
      &self.dialog, &kind, host,
      &(LatPreviewButtons){ _ ("Tone _mapped"), _ ("Sho_w ghosts"), TRUE, FALSE, TRUE });
  lat_side_init (&self.side, &self.dialog, settings, _ ("Camera response: stops by code"),
                 &response_file);
  lat_frames_panel_init (&self.frames, &self.dialog, self.dialog.panes, frames);
  if (paths)
    lat_frames_panel_open (&self.frames, paths);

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
