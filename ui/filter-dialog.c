/* The dialogs of Remove Lens Flare, Tone Map and Highlight Desaturation.  */
#include "dialog.h"

#include "controls.h"
#include "flare/flare.h"
#include "gallery.h"
#include "tone/tone.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct
{
  LatDialog dialog;
  const LatTool *tool;
  LatPicture *picture, *selection;
  LatGallery *gallery; /* these three in Tone Map only */
  GtkWidget *advice, *hold;
} FilterDialog;

static gboolean
supply (LatDialog *dialog, LatOutcome *outcome)
{
  const FilterDialog *self = (FilterDialog *) dialog;

  outcome->analyse = lat_outcome_analyse_filter;
  outcome->tool = self->tool;
  outcome->picture = lat_picture_ref (self->picture);
  outcome->selection = self->selection ? lat_picture_ref (self->selection) : NULL;
  if (self->gallery)
    lat_gallery_set_current (self->gallery, dialog->settings->variant);
  return TRUE;
}

static void
script_arguments (LatDialog *dialog, GString *script)
{
  g_string_append (script, "image layer");
  if (dialog->settings->variant)
    g_string_append_printf (script, " \"%s\"", dialog->settings->variant->table->name);
}

static gboolean
is_pinned (const LatDialog *dialog)
{
  return *((LatToneSettings *) dialog->settings->values)->pin != '\0';
}

static void
on_hold (GtkToggleButton *button, FilterDialog *self)
{
  LatDialog *dialog = &self->dialog;
  const gboolean wanted = gtk_toggle_button_get_active (button);

  if (wanted == is_pinned (dialog))
    return;
  lat_settings_set (dialog->settings, "pin",
                    wanted && dialog->outcome ? lat_tone_get_pin (dialog->outcome->filter) : "");
  lat_dialog_changed (dialog);
}

static void
on_tone_settings (LatDialog *dialog)
{
  const FilterDialog *self = (FilterDialog *) dialog;

  gtk_label_set_text (GTK_LABEL (self->advice), _ (dialog->settings->variant->table->blurb));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->hold), is_pinned (dialog));
}

/* The thumbnails wait for the first preview.  */
static void
on_tone_analysed (LatDialog *dialog)
{
  lat_gallery_fill (((FilterDialog *) dialog)->gallery);
}

static void
on_operator (gpointer data, LatSettings *variant)
{
  LatDialog *dialog = data;
  LatSettings *settings = lat_settings_copy (dialog->settings);

  lat_settings_free (settings->variant);
  settings->variant = variant;
  lat_settings_set (settings, "pin", ""); /* another operator's measurements mean nothing to it */
  lat_dialog_replace_settings (dialog, settings);
}

static void
build_tone (FilterDialog *self, const LatDialogHost *host, const LatSettings *settings)
{
  static const LatDialogKind kind
      = { supply, script_arguments, on_tone_settings, on_tone_analysed, NULL };
  const LatParam *pin = lat_table_find (settings->table, "pin");
  LatDialog *dialog = &self->dialog;

  lat_dialog_init (dialog, &kind, host, settings, lat_preview_new (FALSE, LAT_EXTRA_NONE, NULL),
                   _ ("Histogram in stops, and tone curve"));
  self->gallery = lat_gallery_new (self->picture, on_operator, self);
  gtk_box_pack_start (GTK_BOX (dialog->window.content), lat_gallery_widget (self->gallery), FALSE,
                      FALSE, 0);
  gtk_box_reorder_child (GTK_BOX (dialog->window.content), lat_gallery_widget (self->gallery), 0);
  self->advice = lat_wrapping_label ();
  gimp_label_set_attributes (GTK_LABEL (self->advice), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
  gtk_box_pack_start (GTK_BOX (gtk_widget_get_parent (dialog->basic)), self->advice, FALSE, FALSE,
                      0);
  gtk_box_reorder_child (GTK_BOX (gtk_widget_get_parent (dialog->basic)), self->advice, 0);
  self->hold = gtk_check_button_new_with_label (_ (pin->label));
  gimp_help_set_help_data (
      self->hold,
      _ ("Keep what was measured here for the next pictures, so that a series does not flicker"),
      NULL);
  gtk_box_pack_start (GTK_BOX (dialog->under_plot), self->hold, FALSE, FALSE, 0);
  g_signal_connect (self->hold, "toggled", G_CALLBACK (on_hold), self);
}

static gboolean
save_spread (const LatOutcome *outcome, const gchar *path, GError **error)
{
  return lat_spread_save (lat_flare_get_spread (outcome->filter), path, error);
}

gboolean
lat_filter_dialog (const LatDialogHost *host, const LatTool *tool, LatPicture *picture,
                   const LatPlane *selection, const LatSettings *settings, GError **error)
{
  static const LatDialogKind kind = { supply, script_arguments, NULL, NULL, save_spread };
  /* As a picture it is counted, and so outlives the dialog if a worker still reads it.  */
  g_autoptr (LatPicture) counted
      = selection ? lat_picture_from_planes (
            (LatPlane *[]){ lat_plane_copy (selection), NULL, NULL }, NULL, lat_srgb ())
                  : NULL;
  FilterDialog self = { .tool = tool, .picture = picture, .selection = counted };

  gimp_ui_init ("latitude", FALSE);
  if (tool == &lat_tone_tool)
    build_tone (&self, host, settings);
  else if (tool == &lat_flare_tool)
    {
      lat_dialog_init (&self.dialog, &kind, host, settings,
                       lat_preview_new (TRUE, LAT_EXTRA_REMOVED, _ ("Flare alo_ne")),
                       _ ("Scattered light by distance"));
      lat_dialog_add_curve_file (&self.dialog, "spread-file");
    }
  else
    lat_dialog_init (&self.dialog, &kind, host, settings,
                     lat_preview_new (TRUE, LAT_EXTRA_OVERLAY, _ ("Affecte_d area")),
                     _ ("Colour kept, by share of the peak"));
  return lat_dialog_run (&self.dialog, error);
}
