#include "panels/framing-panel.h"

#include "settings/text.h"

#define GRAB_PIXELS 14
#define LEAST_SHARE 0.02 /* of a side, that a crop keeps */
#define WHOLE "0 0 1 1"
#define FREE 0
#define ORIGINAL (-1)

static const struct
{
  const gchar *label;
  gdouble ratio; /* of width to height */
} ratios[] = { { N_ ("Free"), FREE }, { N_ ("As shot"), ORIGINAL },
               { "1:1", 1 },          { "3:2", 1.5 },
               { "4:3", 4 / 3.0 },    { "5:4", 1.25 },
               { "16:9", 16 / 9.0 },  { "2:1", 2 },
               { "2:3", 2 / 3.0 },    { "3:4", 0.75 },
               { "4:5", 0.8 },        { "9:16", 9 / 16.0 } };

static const LatMergeSettings *
values_of (const LatFramingPanel *panel)
{
  return panel->pane->settings->values;
}

static void
current_area (const LatFramingPanel *panel, gdouble area[4])
{
  memcpy (area, panel->automatic, sizeof panel->automatic);
  lat_area_parse (values_of (panel)->area, area, NULL);
}

static void
store_area (LatFramingPanel *panel, const gdouble area[4])
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (gint k = 0; k < 4; k++)
    lat_text_append_rounded (g_string_append (text, k ? " " : ""), "%.4f", CLAMP (area[k], 0, 1));
  lat_dialog_set (panel->dialog, panel->pane, "area", text->str);
}

/* The chosen aspect ratio, converted to shares of the sides of the uncropped picture; or FREE.  */
static gdouble
ratio_in_shares (const LatFramingPanel *panel, const LatAnalysis *analysis)
{
  const gdouble ratio = ratios[gtk_combo_box_get_active (GTK_COMBO_BOX (panel->ratio))].ratio,
                *shown = analysis->merge ? analysis->merge->area : (const gdouble[]){ 0, 0, 1, 1 };
  const LatSource *full = analysis->after.view.full;

  return ratio == ORIGINAL
             ? 1
             : ratio * full->height / (shown[3] - shown[1]) / full->width * (shown[2] - shown[0]);
}

/* Gives AREA the RATIO.  Edges that are not GRABBED stay where they can.  */
static void
keep_ratio (gdouble area[4], gdouble ratio, const gboolean grabbed[4])
{
  const gboolean follows[] = { grabbed[0] || grabbed[2], grabbed[1] || grabbed[3] };
  const gdouble across = area[2] - area[0], down = (area[3] - area[1]) * ratio;
  gdouble width = follows[0] == follows[1] ? fmin (across, down) : follows[0] ? across : down;

  width = fmin (width, fmin (1, ratio));
  for (gint axis = 0; axis < 2; axis++)
    {
      const gdouble length = axis ? width / ratio : width,
                    start = grabbed[axis]       ? area[2 + axis] - length
                            : grabbed[2 + axis] ? area[axis]
                                                : (area[axis] + area[2 + axis] - length) / 2;

      area[axis] = CLAMP (start, 0, 1 - length);
      area[2 + axis] = area[axis] + length;
    }
}

/* A drag near an edge moves it, one inside moves all four, and one outside draws a new crop.  */
static void
grab (LatFramingPanel *panel, const gdouble at[2], const gdouble reach[2])
{
  gdouble *area = panel->area;
  gboolean inside = TRUE, any = FALSE;

  current_area (panel, area);
  for (gint axis = 0; axis < 2; axis++)
    inside &= at[axis] > area[axis] - reach[axis] && at[axis] < area[2 + axis] + reach[axis];
  for (gint k = 0; k < 4; k++)
    any |= panel->grabbed[k]
        = inside && fabs (at[k % 2] - area[k]) < reach[k % 2] && (k < 2 || !panel->grabbed[k - 2]);

  const gboolean anew = !inside || (!any && area[2] - area[0] + area[3] - area[1] == 2);

  for (gint k = 0; k < 4 && !any; k++)
    {
      panel->grabbed[k] = !anew || k >= 2;
      area[k] = anew ? CLAMP (at[k % 2], 0, 1) : area[k];
    }
  memcpy (panel->from, at, sizeof panel->from);
}

/* Sets AREA to the crop as it has been dragged so far.  */
static void
dragged_area (const LatFramingPanel *panel, const LatAnalysis *analysis, gdouble area[4])
{
  const gboolean moves = panel->grabbed[0] && panel->grabbed[2];
  const gdouble ratio = ratio_in_shares (panel, analysis);
  gboolean grabbed[4];

  for (gint axis = 0; axis < 2; axis++)
    {
      const gdouble wanted
          = panel->to[axis] - panel->from[axis],
          shift = moves ? CLAMP (wanted, -panel->area[axis], 1 - panel->area[2 + axis]) : wanted,
          low = CLAMP (panel->area[axis] + (panel->grabbed[axis] ? shift : 0), 0, 1),
          high = CLAMP (panel->area[2 + axis] + (panel->grabbed[2 + axis] ? shift : 0), 0, 1);

      area[axis] = fmin (low, high);
      area[2 + axis] = fmax (low, high);
      grabbed[axis] = panel->grabbed[low > high ? 2 + axis : axis];
      grabbed[2 + axis] = panel->grabbed[low > high ? axis : 2 + axis];
    }
  if (ratio != FREE && !moves)
    keep_ratio (area, ratio, grabbed);
}

static void
move_crop (gpointer data, const LatAnalysis *analysis, const gdouble place[2], gdouble pixel,
           gboolean pressed)
{
  LatFramingPanel *panel = data;
  const LatSource *full = analysis->after.view.full;
  const gboolean released = panel->dragging && !pressed;
  gdouble area[4];

  panel->to[0] = place[0] / full->width;
  panel->to[1] = place[1] / full->height;
  if (pressed && !panel->dragging)
    grab (panel, panel->to,
          (gdouble[]){ GRAB_PIXELS * pixel / full->width, GRAB_PIXELS * pixel / full->height });
  panel->dragging = pressed;
  dragged_area (panel, analysis, area);
  if (released && fmin (area[2] - area[0], area[3] - area[1]) > LEAST_SHARE)
    store_area (panel, area);
}

static void
draw_crop (gpointer data, const LatAnalysis *analysis, cairo_t *cr,
           const gdouble *pointer G_GNUC_UNUSED)
{
  const LatFramingPanel *panel = data;
  const LatSource *full = analysis->after.view.full;
  gdouble area[4];

  if (panel->dragging)
    dragged_area (panel, analysis, area);
  else
    current_area (panel, area);

  const gdouble left = area[0] * full->width, top = area[1] * full->height,
                width = area[2] * full->width - left, height = area[3] * full->height - top;

  cairo_set_fill_rule (cr, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_rectangle (cr, 0, 0, full->width, full->height);
  cairo_rectangle (cr, left, top, width, height);
  cairo_set_source_rgba (cr, 0, 0, 0, 0.6);
  cairo_fill (cr);
  cairo_rectangle (cr, left, top, width, height);
  if (panel->dragging)
    {
      cairo_rectangle (cr, left + width / 3, top, width / 3, height);
      cairo_rectangle (cr, left, top + height / 3, width, height / 3);
    }
  lat_preview_outline (cr);
}

static void
switch_crop (gpointer data, gboolean on)
{
  LatFramingPanel *panel = data;
  const LatAnalysis *analysis = panel->dialog->analysis;

  /* If the user has not cropped yet, start from the camera's crop, which the merge holds.  */
  if (on)
    memcpy (panel->automatic,
            analysis && analysis->merge && !*values_of (panel)->area
                ? analysis->merge->area
                : (const gdouble[]){ 0, 0, 1, 1 },
            sizeof panel->automatic);
  panel->dragging = FALSE;
  lat_dialog_changed (panel->dialog);
}

static void
on_ratio (LatFramingPanel *panel)
{
  const gdouble ratio
      = panel->dialog->analysis ? ratio_in_shares (panel, panel->dialog->analysis) : FREE;
  gdouble area[] = { 0, 0, 1, 1 };

  if (ratio == FREE)
    return;
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (panel->crop), TRUE);
  keep_ratio (area, ratio, (gboolean[4]){ FALSE });
  store_area (panel, area);
}

static void
on_whole (LatFramingPanel *panel)
{
  lat_dialog_set (panel->dialog, panel->pane, "area", WHOLE);
}

/* A line that is nearer upright than level is made upright.  */
static void
move_line (gpointer data, const LatAnalysis *analysis G_GNUC_UNUSED, const gdouble place[2],
           gdouble pixel, gboolean pressed)
{
  LatFramingPanel *panel = data;
  const gboolean released = panel->dragging && !pressed;

  if (pressed && !panel->dragging)
    memcpy (panel->from, place, sizeof panel->from);
  memcpy (panel->to, place, sizeof panel->to);
  panel->dragging = pressed;

  const gdouble across = place[0] - panel->from[0], down = place[1] - panel->from[1];

  if (!released || hypot (across, down) < GRAB_PIXELS * pixel)
    return;

  const LatParam *param = lat_table_find (&lat_merge_table, "angle");
  const gdouble angle
      = values_of (panel)->angle + remainder (atan2 (down, across) * 180 / G_PI, 90);
  g_autoptr (GString) text = g_string_new (NULL);

  lat_text_append_rounded (text, "%.2f", CLAMP (angle, param->min, param->max));
  lat_dialog_set (panel->dialog, panel->pane, "angle", text->str);
}

static void
draw_line (gpointer data, const LatAnalysis *analysis G_GNUC_UNUSED, cairo_t *cr,
           const gdouble *pointer G_GNUC_UNUSED)
{
  const LatFramingPanel *panel = data;

  if (!panel->dragging)
    return;
  cairo_move_to (cr, panel->from[0], panel->from[1]);
  cairo_line_to (cr, panel->to[0], panel->to[1]);
  lat_preview_outline (cr);
}

void
lat_framing_panel_init (LatFramingPanel *panel, LatDialog *dialog, LatPane *pane, GtkWidget *box)
{
  GtkWidget *row = lat_pack (box, lat_row (4));

  *panel = (LatFramingPanel){
    .dialog = dialog, .pane = pane, .ratio = lat_combo (), .automatic = { 0, 0, 1, 1 }
  };
  panel->crop = lat_preview_add_tool (
      dialog->preview, row, pane->shares_window ? _ ("Cro_p") : _ ("Crop"),
      _ ("Drag on the preview to crop, and click here again to see the result"),
      (LatPainter){ move_crop, draw_crop, switch_crop, panel });
  for (gsize k = 0; k < G_N_ELEMENTS (ratios); k++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (panel->ratio), _ (ratios[k].label));
  gtk_combo_box_set_active (GTK_COMBO_BOX (panel->ratio), 0);
  gimp_help_set_help_data (lat_fill (row, panel->ratio), _ ("The crop's ratio of width to height"),
                           NULL);
  g_signal_connect_swapped (panel->ratio, "changed", G_CALLBACK (on_ratio), panel);
  lat_button (row, _ ("Whole"), _ ("Keep all that the sensor recorded"), G_CALLBACK (on_whole),
              panel);
  lat_preview_add_tool (dialog->preview, box, _ ("Draw the hori_zon"),
                        _ ("Drag along something in the preview that should be level or upright"),
                        (LatPainter){ move_line, draw_line, NULL, panel });
  pane->framing = lat_pack (box, lat_column (4));
}

void
lat_framing_panel_uncrop (const LatFramingPanel *panel, LatSettings *merge)
{
  if (lat_is_on (panel->crop))
    lat_settings_set (merge, "area", WHOLE);
}
