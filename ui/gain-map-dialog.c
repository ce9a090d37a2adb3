/* The dialog of Export for HDR Screens.  */
#include "windows.h"

#include "panels/side.h"

typedef struct
{
  LatDialog dialog;
  LatSide side;
  LatPicture *scene, *finished;
} GainMapDialog;

static gboolean
supply (LatDialog *dialog, LatAnalysis *analysis)
{
  const GainMapDialog *self = (GainMapDialog *) dialog;

  analysis->analyse = lat_analyse_gains;
  analysis->picture = lat_picture_ref (self->scene);
  analysis->second = lat_picture_ref (self->finished);
  lat_side_update (&self->side);
  return TRUE;
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  g_string_append_printf (text, "%s \"hdr.jpg\"", LAT_SCRIPT_LAYER);
  return lat_settings_format (dialog->panes->settings, LAT_WRITE_CHANGES);
}

static gboolean
respond (LatDialog *dialog, gint response G_GNUC_UNUSED)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (dialog->window.dialog, _ ("Save the JPEG"),
                                                  GTK_FILE_CHOOSER_ACTION_SAVE, FALSE, "hdr.jpg");

  return paths->len && lat_dialog_commit (dialog, paths->pdata[0]);
}

gboolean
lat_gain_map_dialog (const LatDialogHost *host, LatPicture *scene, LatPicture *finished,
                     const LatSettings *settings, GError **error)
{
  static const LatDialogKind kind = { .supply = supply, .script = script, .respond = respond };
  GainMapDialog self = { .scene = scene, .finished = finished };

  lat_window_init (&self.dialog.window, settings->table, _ ("E_xport..."));
  lat_dialog_init (&self.dialog, &kind, host,
                   &(LatPreviewButtons){ .has_gains = TRUE, .gains_at_first = TRUE });
  lat_side_init (&self.side, &self.dialog, settings, NULL, NULL);
  return lat_dialog_run (&self.dialog, error);
}
