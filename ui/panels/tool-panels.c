#include "panels/tool-panels.h"

#include "flare/flare.h"
#include "panels/brush.h"
#include "tone/settings.h"
#include "tone/white-balance.h"

#define LEAST_MARK 0.012 /* of the long side */

typedef struct
{
  LatDialog *dialog;
  LatPane *pane;
  gboolean pressed;
} Clicker;

static Clicker *
clicker_new (GtkWidget *box, LatDialog *dialog, LatPane *pane)
{
  Clicker *clicker = g_memdup2 (&(Clicker){ dialog, pane, FALSE }, sizeof (Clicker));

  g_object_set_data_full (G_OBJECT (box), pane->settings->table->name, clicker, g_free);
  return clicker;
}

static gboolean
is_click (Clicker *clicker, gboolean pressed)
{
  const gboolean released = clicker->pressed && !pressed;

  clicker->pressed = pressed;
  return released;
}

static void
pick_grey (gpointer data, const LatAnalysis *analysis, const gdouble place[2],
           gdouble pixel G_GNUC_UNUSED, gboolean pressed)
{
  Clicker *clicker = data;
  LatToneSettings *values = clicker->pane->settings->values;
  const LatSource *full = analysis->after.view.full;

  if (!is_click (clicker, pressed))
    return;

  const LatBalance balance
      = lat_balance_at (analysis->picture, place[0] / full->width, place[1] / full->height);

  values->temperature = round (100 * balance.temperature) / 100;
  values->tint = round (100 * balance.tint) / 100;
  lat_pane_set (clicker->pane, clicker->pane->settings);
  /* The picked colour replaces the look's automatic white balance.  */
  lat_dialog_set (clicker->dialog, clicker->pane, "neutralise", "0");
  lat_preview_drop_tool (clicker->dialog->preview);
}

void
lat_add_tone_controls (GtkWidget *box, LatDialog *dialog, LatPane *pane)
{
  static const gchar *const usual[]
      = { "temperature", "tint",       "exposure", "final-contrast", "highlights",
          "shadows",     "whites",     "blacks",   "compression",    "detail",
          "vibrance",    "saturation", NULL };

  lat_preview_add_tool (dialog->preview, box, _ ("Pick the white balance"),
                        _ ("Click something in the preview that should be grey or white"),
                        (LatPainter){ pick_grey, NULL, NULL, clicker_new (box, dialog, pane) });
  pane->front = lat_pack (box, lat_column (0));
  pane->favourites = usual;
}

static void
click_mark (gpointer data, const LatAnalysis *analysis, const gdouble place[2],
            gdouble pixel G_GNUC_UNUSED, gboolean pressed)
{
  Clicker *clicker = data;
  const LatSource *full = analysis->after.view.full;

  if (!is_click (clicker, pressed) || !analysis->flare)
    return;

  g_autofree gchar *marks = lat_marks_click (
      ((const LatFlareSettings *) clicker->pane->settings->values)->marks,
      lat_flare_get_marks (analysis->flare), (gfloat) (place[0] / full->width),
      (gfloat) (place[1] / full->height), (gfloat) full->width / (gfloat) full->height);

  lat_dialog_set (clicker->dialog, clicker->pane, "marks", marks);
}

/* Marks a light with a ring and a spot with a square.  A mark is struck through if the user has
 * switched it off.  */
static void
draw_marks (gpointer data G_GNUC_UNUSED, const LatAnalysis *analysis, cairo_t *cr,
            const gdouble *pointer G_GNUC_UNUSED)
{
  const GArray *marks = analysis->flare ? lat_flare_get_marks (analysis->flare) : NULL;
  const LatSource *full = analysis->after.view.full;

  for (guint k = 0; marks && k < marks->len; k++)
    {
      const LatMark *mark = &g_array_index (marks, LatMark, k);
      const gdouble x = (gdouble) mark->x * full->width, y = (gdouble) mark->y * full->height,
                    radius = (mark->radius + LEAST_MARK) * MAX (full->width, full->height);

      if (mark->kind == LAT_MARK_LIGHT)
        cairo_arc (cr, x, y, radius, 0, 2 * G_PI);
      else
        cairo_rectangle (cr, x - radius, y - radius, 2 * radius, 2 * radius);
      if (mark->spared)
        {
          cairo_move_to (cr, x - radius, y + radius);
          cairo_line_to (cr, x + radius, y - radius);
        }
      lat_preview_outline (cr);
    }
}

GtkWidget *
lat_add_flare_tools (GtkWidget *box, LatDialog *dialog, LatPane *pane)
{
  GtkWidget *button = lat_preview_add_tool (
      dialog->preview, box, _ ("Mark lights and spots"),
      _ ("Shows what was found. Click a mark to spare it, or elsewhere to add one."),
      (LatPainter){ click_mark, draw_marks, NULL, clicker_new (box, dialog, pane) });

  lat_brush_new (box, dialog, pane, pane->shares_window ? _ ("Flare brush") : _ ("Flare _brush"),
                 _ ("Paint over a ghost, ring or polygon, and a little beyond it"), NULL, NULL);
  return button;
}
