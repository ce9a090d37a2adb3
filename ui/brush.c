#include "brush.h"

#include "image/strokes.h"

#define PAINT_OPACITY 0.25
#define LEAST_STEP 0.25 /* of the radius, between a stroke's places */

struct LatBrush
{
  LatDialog *dialog;
  LatPane *pane;
  LatPainter painter;
  GtkWidget *toggle, *tools, *frame, *erase;
  GtkAdjustment *size; /* the radius, in percent of the long side */
  gint n_frames;
  LatStroke stroke; /* that is being painted; its places are NULL between strokes */
  gdouble pointer[2];
};

static const gchar *
strokes_of (const LatBrush *brush)
{
  return ((const LatMergeSettings *) brush->pane->settings->values)->strokes;
}

static void
set_strokes (LatBrush *brush, const gchar *text)
{
  lat_settings_set (brush->pane->settings, "strokes", text);
  lat_dialog_changed (brush->dialog);
}

/* Where the reference frame lies, in the result's pixels.  */
static cairo_rectangle_t
frame_area (const LatMerge *merge)
{
  const LatFrame *frame = merge->shots->frame;

  return (cairo_rectangle_t){ merge->canvas.overlap - merge->canvas.left, -merge->canvas.top,
                              frame->width - 2 * merge->canvas.overlap, frame->height };
}

static void
end_stroke (LatBrush *brush)
{
  g_autoptr (GString) text = g_string_new (strokes_of (brush));

  lat_stroke_append (text, &brush->stroke);
  g_clear_pointer (&brush->stroke.places, g_array_unref);
  set_strokes (brush, text->str);
}

static void
move (gpointer data, const LatOutcome *outcome, gdouble x, gdouble y, gboolean pressed)
{
  LatBrush *brush = data;
  LatStroke *stroke = &brush->stroke;
  const cairo_rectangle_t area = frame_area (outcome->merge);
  const gdouble place[]
      = { CLAMP ((x - area.x) / area.width, -1, 2), CLAMP ((y - area.y) / area.height, -1, 2) };

  memcpy (brush->pointer, (gdouble[]){ x, y }, sizeof brush->pointer);
  if (pressed && !stroke->places)
    *stroke = (LatStroke){
      lat_is_on (brush->erase) ? 0 : gtk_combo_box_get_active (GTK_COMBO_BOX (brush->frame)) + 1,
      gtk_adjustment_get_value (brush->size) / 100, g_array_new (FALSE, FALSE, sizeof (gdouble))
    };
  if (!stroke->places)
    return;

  const gdouble *last = stroke->places->len
                            ? &g_array_index (stroke->places, gdouble, stroke->places->len - 2)
                            : NULL;
  if (!last || hypot (place[0] - last[0], place[1] - last[1]) > LEAST_STEP * stroke->radius)
    g_array_append_vals (stroke->places, place, 2);
  if (!pressed)
    end_stroke (brush);
}

static void
draw_stroke (cairo_t *cr, const LatStroke *stroke, const cairo_rectangle_t *area)
{
  static const gdouble colours[][3] = { { 1, 0.2, 0.2 }, { 0.2, 1, 0.2 }, { 0.3, 0.5, 1 },
                                        { 1, 1, 0 },     { 1, 0, 1 },     { 0, 1, 1 } };
  const gdouble *colour = colours[stroke->frame % G_N_ELEMENTS (colours)],
                *places = (const gdouble *) stroke->places->data;

  cairo_set_operator (cr, stroke->frame ? CAIRO_OPERATOR_SOURCE : CAIRO_OPERATOR_CLEAR);
  cairo_set_source_rgb (cr, colour[0], colour[1], colour[2]);
  cairo_set_line_width (cr, 2 * stroke->radius * fmax (area->width, area->height));
  cairo_move_to (cr, area->x + places[0] * area->width, area->y + places[1] * area->height);
  for (guint i = 0; i < stroke->places->len; i += 2)
    cairo_line_to (cr, area->x + places[i] * area->width, area->y + places[i + 1] * area->height);
  cairo_stroke (cr);
}

static void
draw (gpointer data, const LatOutcome *outcome, cairo_t *cr)
{
  const LatBrush *brush = data;
  const cairo_rectangle_t area = frame_area (outcome->merge);
  g_autoptr (GArray) strokes = lat_strokes_parse (strokes_of (brush), brush->n_frames, NULL);

  cairo_push_group (cr);
  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  for (guint k = 0; strokes && k < strokes->len; k++)
    draw_stroke (cr, &g_array_index (strokes, LatStroke, k), &area);
  if (brush->stroke.places)
    draw_stroke (cr, &brush->stroke, &area);
  cairo_pop_group_to_source (cr);
  cairo_paint_with_alpha (cr, PAINT_OPACITY);

  cairo_arc (cr, brush->pointer[0], brush->pointer[1],
             gtk_adjustment_get_value (brush->size) / 100 * fmax (area.width, area.height), 0,
             2 * G_PI);
  cairo_identity_matrix (cr);
  for (gint light = 0; light < 2; light++)
    {
      cairo_set_source_rgb (cr, light, light, light);
      cairo_set_line_width (cr, light ? 1 : 3);
      cairo_stroke_preserve (cr);
    }
  cairo_new_path (cr);
}

static void
on_toggled (LatBrush *brush)
{
  gtk_widget_set_sensitive (brush->tools, lat_is_on (brush->toggle));
  lat_preview_set_painter (brush->dialog->preview,
                           lat_is_on (brush->toggle) ? &brush->painter : NULL);
}

static void
on_undo (LatBrush *brush)
{
  const gchar *all = strokes_of (brush), *last = strrchr (all, ';');
  g_autofree gchar *rest = g_strndup (all, last ? last - all : 0);

  set_strokes (brush, rest);
}

static void
free_brush (gpointer data)
{
  g_clear_pointer (&((LatBrush *) data)->stroke.places, g_array_unref);
  g_free (data);
}

LatBrush *
lat_brush_new (GtkWidget *box, LatDialog *dialog, LatPane *pane)
{
  LatBrush *brush = g_new (LatBrush, 1);
  GtkWidget *row = lat_pack (box, lat_row (4));

  *brush = (LatBrush){ .dialog = dialog,
                       .pane = pane,
                       .painter = { move, draw, brush },
                       .pointer = { -1e6, -1e6 },
                       .size = GTK_ADJUSTMENT (gtk_adjustment_new (4, 0.3, 15, 0.1, 1, 0)) };
  g_object_set_data_full (G_OBJECT (row), "brush", brush, free_brush);
  brush->toggle = lat_toggle (row, gtk_toggle_button_new_with_mnemonic (_ ("Ghost _brush")),
                              _ ("Paint on the preview where one frame alone should be shown"),
                              G_CALLBACK (on_toggled), brush);
  brush->tools = lat_fill (row, lat_row (4));
  brush->frame = lat_pack (brush->tools, lat_combo ());
  gimp_help_set_help_data (brush->frame, _ ("The frame to paint in"), NULL);

  GtkWidget *scale = lat_fill (brush->tools, lat_scale (brush->size));
  gtk_scale_set_draw_value (GTK_SCALE (scale), FALSE);
  gimp_help_set_help_data (scale, _ ("The size of the brush"), NULL);
  brush->erase = lat_toggle (brush->tools, gtk_toggle_button_new_with_label (_ ("Erase")),
                             _ ("Give painted places back to the automatic merge"),
                             G_CALLBACK (on_toggled), brush);
  lat_button (brush->tools, _ ("Undo"), _ ("Take the last stroke back"), G_CALLBACK (on_undo),
              brush);
  gtk_widget_set_sensitive (brush->tools, FALSE);
  return brush;
}

void
lat_brush_set_frames (LatBrush *brush, const GPtrArray *names)
{
  GtkComboBox *combo = GTK_COMBO_BOX (brush->frame);
  const gint picked = gtk_combo_box_get_active (combo);

  brush->n_frames = (gint) names->len;
  gtk_list_store_clear (GTK_LIST_STORE (gtk_combo_box_get_model (combo)));
  for (guint i = 0; i < names->len; i++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), names->pdata[i]);
  lat_brush_pick (brush, picked);
}

void
lat_brush_pick (LatBrush *brush, gint frame)
{
  gtk_combo_box_set_active (GTK_COMBO_BOX (brush->frame),
                            MIN (MAX (frame, 0), brush->n_frames - 1));
}
