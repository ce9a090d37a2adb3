#include "image/strokes.h"

#include "settings/text.h"

#define SOLID_SHARE 0.75f /* of the radius; the rest fades, so that no seam shows */
#define FARTHEST 2        /* that a stroke may stray, in widths of the frame */

static void
clear_stroke (gpointer stroke)
{
  g_array_unref (((LatStroke *) stroke)->places);
}

/* Leaves in STROKE's places all the numbers after its frame and radius.  */
static gboolean
parse_stroke (const gchar *text, gint n_frames, LatStroke *stroke)
{
  g_auto (GStrv) words = g_strsplit_set (text, " \t\n", -1);
  gdouble head[2] = { 0 }, number;
  gint count = 0;

  for (gchar **word = words; *word; word++)
    {
      if (!**word)
        continue;
      if (!lat_text_to_number (*word, &number) || (count >= 2 && fabs (number) > FARTHEST))
        return FALSE;
      if (count < 2)
        head[count] = number;
      else
        g_array_append_val (stroke->places, number);
      count++;
    }
  stroke->frame = (gint) CLAMP (head[0], 0, n_frames);
  stroke->radius = head[1];
  return count >= 4 && count % 2 == 0 && head[0] == stroke->frame && head[1] > 0 && head[1] <= 1;
}

GArray *
lat_strokes_parse (const gchar *text, gint n_frames, GError **error)
{
  g_autoptr (GArray) strokes = g_array_new (FALSE, FALSE, sizeof (LatStroke));
  g_auto (GStrv) parts = g_strsplit (text, ";", -1);

  g_array_set_clear_func (strokes, clear_stroke);
  for (gchar **part = parts; *part; part++)
    {
      if (!*g_strstrip (*part))
        continue;

      LatStroke stroke = { .places = g_array_new (FALSE, FALSE, sizeof (gdouble)) };
      const gboolean sound = parse_stroke (*part, n_frames, &stroke);
      g_array_append_val (strokes, stroke);
      if (!sound)
        {
          lat_fail (error, LAT_ERROR_OPTION,
                    _ ("'strokes' cannot have '%.80s'. A stroke is a frame from 0 to %d, a radius, "
                       "and pairs of x and y, each from 0 to 1."),
                    *part, n_frames);
          return NULL;
        }
    }
  return g_steal_pointer (&strokes);
}

void
lat_stroke_append (GString *text, const LatStroke *stroke)
{
  g_string_append_printf (text, "%s%d ", text->len ? "; " : "", stroke->frame);
  lat_text_append_rounded (text, "%.4f", stroke->radius);
  for (guint i = 0; i < stroke->places->len; i++)
    lat_text_append_rounded (g_string_append_c (text, ' '), "%.4f",
                             g_array_index (stroke->places, gdouble, i));
}

static void
paint_segment (LatPlane *plane, const gfloat from[2], const gfloat to[2], gfloat radius,
               gboolean erasing)
{
  const gfloat dx = to[0] - from[0], dy = to[1] - from[1],
               squared_length = lat_max (dx * dx + dy * dy, LAT_TINY);
  const gint left = MAX ((gint) (lat_min (from[0], to[0]) - radius), 0),
             right = MIN ((gint) (lat_max (from[0], to[0]) + radius), plane->width - 1),
             top = MAX ((gint) (lat_min (from[1], to[1]) - radius), 0),
             bottom = MIN ((gint) (lat_max (from[1], to[1]) + radius), plane->height - 1);

  for (gint y = top; y <= bottom; y++)
    for (gint x = left; x <= right; x++)
      {
        const gfloat u = (gfloat) x + 0.5f - from[0], v = (gfloat) y + 0.5f - from[1],
                     along = lat_clamp ((u * dx + v * dy) / squared_length, 0, 1),
                     bare = lat_smoothstep (SOLID_SHARE * radius, radius,
                                            hypotf (u - along * dx, v - along * dy));
        gfloat *paint = lat_plane_row (plane, y) + x;

        *paint = erasing ? lat_min (*paint, bare) : lat_max (*paint, 1 - bare);
      }
}

void
lat_strokes_paint (const GArray *strokes, gint frame, LatPlane *plane, gfloat left, gfloat width,
                   gfloat height)
{
  for (guint k = 0; k < strokes->len; k++)
    {
      const LatStroke *stroke = &g_array_index (strokes, LatStroke, k);
      const gdouble *places = (const gdouble *) stroke->places->data;

      for (guint i = 0; i < stroke->places->len; i += 2)
        {
          const gdouble *from = places + (i ? i - 2 : 0), *to = places + i;

          paint_segment (plane,
                         (gfloat[]){ left + (gfloat) from[0] * width, (gfloat) from[1] * height },
                         (gfloat[]){ left + (gfloat) to[0] * width, (gfloat) to[1] * height },
                         (gfloat) stroke->radius * lat_max (width, height), stroke->frame != frame);
        }
    }
}
