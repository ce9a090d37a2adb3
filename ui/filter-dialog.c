/* The dialogs of Remove Lens Flare, Tone Map and Highlight Desaturation.  */
#include "windows.h"

#include "preview/charts.h"
#include "flare/flare.h"
#include "widgets/gallery.h"
#include "highlights/highlights.h"
#include "settings/last-values.h"
#include "panels/side.h"
#include "panels/tool-panels.h"
#include "tone/tone.h"

/* What differs between the three tools' dialogs.  */
typedef struct
{
  const LatTool *tool;
  const gchar *plot_title, *alternative, *overlay;
  void (*chart) (LatAnalysis *analysis);
  const LatCurveFile *curve;
  void (*add_tools) (const LatSide *side); /* or NULL */
} ToolView;

typedef struct
{
  LatDialog dialog;
  LatSide side;
  const ToolView *view;
  LatPicture *picture, *selection;

  /* For a tool that has operators.  */
  LatGallery *gallery;
  GPtrArray
      *operators; /* the tool's defaults, with each one's own settings as the user left them */
  GtkWidget *advice, *hold;
  gboolean gallery_filled;
} FilterDialog;

static gboolean
save_spread (const LatAnalysis *analysis, const gchar *path, GError **error)
{
  return lat_spread_save (lat_flare_get_spread (analysis->filter), path, error);
}

static const LatCurveFile spread_file = { "spread-file", save_spread };

static void
add_flare_tools (const LatSide *side)
{
  gtk_toggle_button_set_active (
      GTK_TOGGLE_BUTTON (lat_add_flare_tools (side->below, side->dialog, side->dialog->panes)),
      TRUE);
}

static void
add_tone_controls (const LatSide *side)
{
  lat_add_tone_controls (side->above, side->dialog, side->dialog->panes);
}

static const ToolView views[] = {
  { &lat_flare_tool, N_ ("Scattered light by distance"), N_ ("Flare alo_ne"), NULL,
    lat_chart_spread, &spread_file, add_flare_tools },
  { &lat_tone_tool, N_ ("Histogram in stops, and tone curve"), NULL, NULL, lat_chart_tones, NULL,
    add_tone_controls },
  { &lat_highlights_tool, N_ ("Colour kept, by share of the peak"), NULL, N_ ("Affecte_d area"),
    lat_chart_fade, NULL, NULL },
};

static const ToolView *
view_of (const LatTool *tool)
{
  const ToolView *view = views;

  while (view->tool != tool)
    view++;
  return view;
}

static void
analyse (LatAnalysis *analysis, const LatProgress *progress)
{
  lat_analyse_filter (analysis, progress);
  if (analysis->filter)
    view_of (analysis->tool)->chart (analysis);
}

static gboolean
is_pinned (const LatDialog *dialog)
{
  return *((LatToneSettings *) dialog->panes->settings->values)->pin != '\0';
}

static void
replace_variant (LatSettings *settings, const LatSettings *variant)
{
  lat_settings_free (settings->variant);
  settings->variant = lat_settings_copy (variant);
}

static void
show_operator (FilterDialog *self)
{
  const LatSettings *settings = self->dialog.panes->settings;
  gint index = 0;

  while (settings->table->variants[index] != settings->variant->table)
    index++;
  replace_variant (self->operators->pdata[index], settings->variant);
  lat_gallery_select (self->gallery, index);
  gtk_label_set_text (GTK_LABEL (self->advice), _ (settings->variant->table->blurb));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (self->hold), is_pinned (&self->dialog));
}

static gboolean
supply (LatDialog *dialog, LatAnalysis *analysis)
{
  FilterDialog *self = (FilterDialog *) dialog;

  analysis->analyse = analyse;
  analysis->tool = self->view->tool;
  analysis->picture = lat_picture_ref (self->picture);
  analysis->second = self->selection ? lat_picture_ref (self->selection) : NULL;
  lat_side_update (&self->side);
  if (self->gallery)
    show_operator (self);
  return TRUE;
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  const LatSettings *settings = dialog->panes->settings;

  g_string_append (text, LAT_SCRIPT_LAYER);
  if (settings->variant)
    g_string_append_printf (text, " \"%s\"", settings->variant->table->name);
  return lat_settings_format (settings, LAT_WRITE_CHANGES);
}

/* The thumbnails wait for the first preview.  */
static void
on_analysed (LatDialog *dialog)
{
  FilterDialog *self = (FilterDialog *) dialog;

  lat_plot_set_chart (self->side.plot, &dialog->analysis->chart);
  if (self->gallery && !self->gallery_filled)
    lat_gallery_show_tones (self->gallery, self->picture, self->operators);
  self->gallery_filled = TRUE;
}

static void
on_hold (GtkWidget *button, LatDialog *dialog)
{
  if (lat_is_on (button) == is_pinned (dialog))
    return;
  lat_settings_set (
      dialog->panes->settings, "pin",
      lat_is_on (button) && dialog->analysis ? lat_tone_get_pin (dialog->analysis->filter) : "");
  lat_dialog_changed (dialog);
}

static void
on_operator (gpointer data, gint index)
{
  FilterDialog *self = data;
  LatSettings *settings = lat_settings_copy (self->dialog.panes->settings);

  replace_variant (settings, ((LatSettings *) self->operators->pdata[index])->variant);
  lat_settings_set (settings, "pin", ""); /* a pin holds only for the operator that made it */
  lat_dialog_replace_settings (self, settings);
}

static void
add_operators (FilterDialog *self, const LatTable *table)
{
  GtkWidget *content = self->dialog.window.content;

  self->gallery = lat_gallery_new (_ ("Opera_tor"), 2, on_operator, self);
  gtk_box_reorder_child (GTK_BOX (content), lat_pack (content, self->gallery->widget), 0);
  for (const LatTable *const *variant = table->variants; *variant; variant++)
    {
      g_autoptr (LatSettings) last = lat_last_values_load (table, (*variant)->name);
      g_autofree gchar *tooltip
          = g_strdup_printf ("%s: %s", (*variant)->name, _ ((*variant)->blurb));
      LatSettings *settings = lat_settings_parse (table, (*variant)->name, "", NULL);

      if (last->variant->table == *variant)
        replace_variant (settings, last->variant);
      g_ptr_array_add (self->operators, settings);
      lat_gallery_add (self->gallery, _ ((*variant)->label), tooltip);
    }
  self->hold = lat_pack (
      self->side.below, gtk_check_button_new_with_label (_ (lat_table_find (table, "pin")->label)));
  gimp_help_set_help_data (
      self->hold,
      _ ("Keep what was measured here for the next pictures, so that a series does not flicker"),
      NULL);
  g_signal_connect (self->hold, "toggled", G_CALLBACK (on_hold), self);
  self->advice = lat_pack (self->side.above, lat_wrapping_label ());
  gimp_label_set_attributes (GTK_LABEL (self->advice), PANGO_ATTR_STYLE, PANGO_STYLE_ITALIC, -1);
}

gboolean
lat_filter_dialog (const LatDialogHost *host, const LatTool *tool, LatPicture *picture,
                   const LatPlane *selection, const LatSettings *settings, GError **error)
{
  static const LatDialogKind kind = { .supply = supply, .script = script, .analysed = on_analysed };
  /* Wrap the selection in a picture, which is reference-counted: a worker may still read it after
   * the dialog has closed.  */
  g_autoptr (LatPicture) counted
      = selection ? lat_picture_from_planes (
            (LatPlane *[]){ lat_plane_copy (selection), NULL, NULL }, NULL, lat_srgb ())
                  : NULL;
  g_autoptr (GPtrArray) operators
      = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_settings_free);
  const ToolView *view = view_of (tool);
  FilterDialog self
      = { .view = view, .picture = picture, .selection = counted, .operators = operators };

  lat_window_init (&self.dialog.window, &tool->table, _ ("_OK"));
  lat_dialog_init (
      &self.dialog, &kind, host,
      &(LatPreviewButtons){ .alternative = view->alternative ? _ (view->alternative) : NULL,
                            .area = view->overlay ? _ (view->overlay) : NULL,
                            .has_clipping = tool->for_display,
                            .has_exposure = TRUE });
  lat_side_init (&self.side, &self.dialog, settings, _ (view->plot_title), view->curve);
  if (tool->table.variants)
    add_operators (&self, &tool->table);
  if (view->add_tools)
    view->add_tools (&self.side);
  return lat_dialog_run (&self.dialog, error);
}
