/* Describes what a merge found, for the user.  */
#include "merge/merge.h"

#include "merge/align/geometry.h"
#include "settings/text.h"

static const gchar *
origin_word (LatStopsOrigin origin)
{
  static const gchar *const labels[] = { [LAT_STOPS_FROM_TAGS] = N_ ("tags"),
                                         [LAT_STOPS_FROM_PIXELS] = N_ ("pixels"),
                                         [LAT_STOPS_GIVEN] = N_ ("given") };

  return _ (labels[origin]);
}

static gchar *
rounded (const gchar *format, gdouble number)
{
  GString *text = g_string_new (NULL);

  lat_text_append_rounded (text, format, fabs (number) < 0.005 ? 0 : number);
  return g_string_free (text, FALSE);
}

static void
describe_shot (const LatMerge *merge, const LatShot *shot, GString *text)
{
  const gdouble x = (shot->frame->width - 1) / 2.0, y = (shot->frame->height - 1) / 2.0;
  gdouble to_x, to_y;

  lat_warp_point (shot->warp, x, y, &to_x, &to_y);

  g_autofree gchar *name = lat_frame_short_name (shot->frame);
  g_autofree gchar *stops = rounded (
      "%+.2f",
      shot->stops + log2f (shot->frame->unit / merge->shots[merge->reference].frame->unit));
  g_autofree gchar *across = rounded ("%+.1f", to_x - x), *down = rounded ("%+.1f", to_y - y);
  g_autofree gchar *turn = rounded (
      "%+.2f", atan2 (shot->warp[3] - shot->warp[1], shot->warp[0] + shot->warp[4]) * 180 / G_PI);
  g_autofree gchar *ghosts = rounded (
      "%.1f", shot->ghost_mask ? 100 * (1 - lat_plane_mean (shot->ghost_mask, NULL)) : 0);

  lat_note (text, _ ("%s: %s stops (%s), shifted %s %s px, turned %s°, ghosts %s%%"), name, stops,
            origin_word (shot->origin), across, down, turn, ghosts);
}

gchar *
lat_merge_report (const LatMerge *merge)
{
  GString *text = g_string_new (NULL);
  g_autofree gchar *range
      = rounded ("%.1f", merge->shots[merge->n_shots - 1].stops - merge->shots[0].stops);

  for (gint j = 0; j < merge->n_shots; j++)
    describe_shot (merge, &merge->shots[j], text);
  lat_note (text, _ ("Reference: '%s'. Range gained: %s stops."),
            merge->shots[merge->reference].frame->name, range);
  g_string_append (text, merge->notes->str);
  return g_string_free (text, FALSE);
}
