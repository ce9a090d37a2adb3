#include "panels/brush.h"

#include "image/strokes.h"

#define PAINT_OPACITY 0.25
#define LEAST_SPACING 0.25 /* of the radius, between a stroke's places */

struct LatBrush
{
  LatDialog *dialog;
  LatPane *pane;
  GtkWidget *erase;
  GtkAdjustment *size; /* the radius, in percent of the long side */
  gint frame;          /* counted from 1 */
  LatStroke stroke;    /* that is being painted; its places are NULL between strokes */
  void (*stroked) (gpointer data);
  gpointer data;
};

static gchar *
strokes_of (const LatBrush *brush)
{
  const LatSettings *settings = brush->pane->settings;

  return lat_param_format (lat_table_find (settings->table, "strokes"), settings->values);
}

/* The merge's strokes lie on the reference frame, however the picture is framed.  */
static const LatMerge *
merge_of (const LatBrush *brush, const LatAnalysis *analysis)
{
  return brush->pane->settings->table == &lat_merge_table ? analysis->merge : NULL;
}

/* The width and height, in pixels, that a stroke's places are shares of.  */
static void
extent_of (const LatBrush *brush, const LatAnalysis *analysis, gdouble extent[2])
{
  const LatMerge *merge = merge_of (brush, analysis);

  extent[0] = merge ? merge->canvas.whole[0] - 2 * merge->canvas.overlap
                    : analysis->after.view.full->width;
  extent[1] = merge ? merge->canvas.whole[1] : analysis->after.view.full->height;
}

static void
to_shares (const LatBrush *brush, const LatAnalysis *analysis, const gdouble place[2],
           gdouble shares[2])
{
  gdouble extent[2];

  extent_of (brush, analysis, extent);
  for (gint axis = 0; axis < 2; axis++)
    shares[axis] = merge_of (brush, analysis) ? place[axis] : place[axis] / extent[axis];
  if (merge_of (brush, analysis))
    lat_merge_locate (analysis->merge, &shares[0], &shares[1]);
}

/* Draws a line to WANTED, which is in shares.  It inverts to_shares() by iteration, which converges
 * because framing hardly changes distances.  */
static void
line_to_shares (const LatBrush *brush, const LatAnalysis *analysis, cairo_t *cr,
                const gdouble wanted[2])
{
  gdouble extent[2], place[2] = { 0 }, found[2];

  extent_of (brush, analysis, extent);
  for (gint round = 0; round < 30; round++)
    {
      to_shares (brush, analysis, place, found);
      for (gint axis = 0; axis < 2; axis++)
        place[axis] += 0.6 * (wanted[axis] - found[axis]) * extent[axis];
    }
  cairo_line_to (cr, place[0], place[1]);
}

static void
end_stroke (LatBrush *brush)
{
  g_autofree gchar *earlier = strokes_of (brush);
  g_autoptr (GString) text = g_string_new (earlier);

  lat_stroke_append (text, &brush->stroke);
  g_clear_pointer (&brush->stroke.places, g_array_unref);
  lat_dialog_set (brush->dialog, brush->pane, "strokes", text->str);
  if (brush->stroked)
    brush->stroked (brush->data);
}

static void
move (gpointer data, const LatAnalysis *analysis, const gdouble place[2],
      gdouble pixel G_GNUC_UNUSED, gboolean pressed)
{
  LatBrush *brush = data;
  LatStroke *stroke = &brush->stroke;
  gdouble shares[2];

  if (pressed && !stroke->places)
    *stroke = (LatStroke){ lat_is_on (brush->erase) ? 0 : brush->frame,
                           gtk_adjustment_get_value (brush->size) / 100,
                           g_array_new (FALSE, FALSE, sizeof (gdouble)) };
  if (!stroke->places)
    return;
  to_shares (brush, analysis, place, shares);
  for (gint axis = 0; axis < 2; axis++)
    shares[axis] = CLAMP (shares[axis], -1, 2);

  const gdouble *last = stroke->places->len
                            ? &g_array_index (stroke->places, gdouble, stroke->places->len - 2)
                            : NULL;

  if (!last || hypot (shares[0] - last[0], shares[1] - last[1]) > LEAST_SPACING * stroke->radius)
    g_array_append_vals (stroke->places, shares, 2);
  if (!pressed)
    end_stroke (brush);
}

static void
draw_stroke (const LatBrush *brush, const LatAnalysis *analysis, cairo_t *cr,
             const LatStroke *stroke, gdouble long_side)
{
  static const gdouble colours[][3] = { { 1, 0.2, 0.2 }, { 0.2, 1, 0.2 }, { 0.3, 0.5, 1 },
                                        { 1, 1, 0 },     { 1, 0, 1 },     { 0, 1, 1 } };
  const gdouble *colour = colours[stroke->frame % G_N_ELEMENTS (colours)],
                *places = (const gdouble *) stroke->places->data;

  cairo_set_operator (cr, stroke->frame ? CAIRO_OPERATOR_SOURCE : CAIRO_OPERATOR_CLEAR);
  cairo_set_source_rgb (cr, colour[0], colour[1], colour[2]);
  cairo_set_line_width (cr, 2 * stroke->radius * long_side);
  line_to_shares (brush, analysis, cr, places);
  for (guint i = 0; i < stroke->places->len; i += 2)
    line_to_shares (brush, analysis, cr, places + i);
  cairo_stroke (cr);
}

static void
draw (gpointer data, const LatAnalysis *analysis, cairo_t *cr, const gdouble *pointer)
{
  const LatBrush *brush = data;
  g_autofree gchar *text = strokes_of (brush);
  g_autoptr (GArray) strokes = lat_strokes_parse (text, LAT_MAX_FRAMES, NULL);
  gdouble extent[2];

  extent_of (brush, analysis, extent);

  const gdouble long_side = fmax (extent[0], extent[1]);

  cairo_push_group (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint k = 0; strokes && k < strokes->len; k++)
    draw_stroke (brush, analysis, cr, &g_array_index (strokes, LatStroke, k), long_side);
  if (brush->stroke.places)
    draw_stroke (brush, analysis, cr, &brush->stroke, long_side);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, PAINT_OPACITY);
  if (pointer)
    cairo_arc (cr, pointer[0], pointer[1], gtk_adjustment_get_value (brush->size) / 100 * long_side,
               0, 2 * G_PI);
  lat_preview_outline (cr);
}

static void
on_undo (LatBrush *brush)
{
  g_autofree gchar *all = strokes_of (brush);
  gchar *last = strrchr (all, ';');

  *(last ? last : all) = '\0';
  lat_dialog_set (brush->dialog, brush->pane, "strokes", all);
}

static void
free_brush (gpointer data)
{
  g_clear_pointer (&((LatBrush *) data)->stroke.places, g_array_unref);
  g_free (data);
}

LatBrush *
lat_brush_new (GtkWidget *box, LatDialog *dialog, LatPane *pane, const gchar *label,
               const gchar *tooltip, void (*stroked) (gpointer data), gpointer data)
{
  LatBrush *brush = g_new (LatBrush, 1);
  GtkWidget *row = lat_pack (box, lat_row (4));

  *brush = (LatBrush){ .dialog = dialog,
                       .pane = pane,
                       .frame = 1,
                       .stroked = stroked,
                       .data = data,
                       .size = GTK_ADJUSTMENT (gtk_adjustment_new (4, 0.3, 15, 0.1, 1, 0)) };
  g_object_set_data_full (G_OBJECT (row), "brush", brush, free_brush);
  lat_preview_add_tool (dialog->preview, row, label, tooltip,
                        (LatPainter){ move, draw, NULL, brush });
  brush->erase = lat_pack (row, gtk_toggle_button_new_with_label (_ ("Erase")));
  gimp_help_set_help_data (brush->erase, _ ("Make the brush take paint away"), NULL);
  lat_button (row, _ ("Undo"), _ ("Take the last stroke back"), G_CALLBACK (on_undo), brush);

  GtkWidget *scale = lat_ignore_wheel (lat_scale (brush->size));

  gtk_scale_set_draw_value (GTK_SCALE (scale), FALSE);
  lat_labelled_row (lat_pack (box, lat_column (0)), _ ("Brush size"), scale, NULL);
  return brush;
}

void
lat_brush_pick (LatBrush *brush, gint frame)
{
  brush->frame = MAX (frame, 0) + 1;
}
