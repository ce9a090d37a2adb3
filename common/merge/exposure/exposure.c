/* Each frame's exposure: from the tags where the pixels bear them out, or else from the pixels.
 * Equal ranks show equal scene light, so this needs no alignment (Grossberg and Nayar,
 * "Determining the Camera Response from Images: What Is Knowable?", 2003).  */
#include "merge/exposure/tags.h"

#include "base/numeric.h"
#include "bracket/times.h"

#define USUAL_STEP 2.0
#define WIDE_STEP 7.0
#define SAME_EXPOSURE_STOPS 0.15

#define FEWEST_RANKS 9         /* for a median that one odd tone cannot move */
#define CLEARLY_LIT 0.2f       /* a code */
#define CLEARLY_UNCLIPPED 0.8f /* a code */
#define CLEARLY_BRIGHTER 1.1   /* than flicker would make it */

static gdouble
unit_stops (const LatShot *shot)
{
  return log2 (shot->frame->unit);
}

/* Stops from DARK to BRIGHT under the merge's response so far; NaN if they share no usable tones.
 * The wider the gap, the nearer to black and white the few that they do share.  */
static gdouble
measure_step (const LatMerge *merge, const LatShot *dark, const LatShot *bright)
{
  static const gfloat usable[][2] = { { 0.08f, 0.92f }, { 0.02f, 0.98f }, { 0.004f, 0.99f } };

  for (gsize attempt = 0; attempt < G_N_ELEMENTS (usable); attempt++)
    {
      gfloat steps[3 * LAT_RANKS];
      gsize count = 0;

      for (gint c = 0; c < 3; c++)
        for (gint rank = 0; rank < LAT_RANKS; rank++)
          {
            const gfloat black = merge->black[c];
            const gfloat from = (dark->ranked[c][rank] - black) / (1 - black),
                         to = (bright->ranked[c][rank] - black) / (1 - black);
            const gfloat floor
                = dark->frame->depth == LAT_F32 && dark->frame->origin == LAT_FROM_SENSOR
                      ? 1e-6f
                      : usable[attempt][0];

            if (lat_min (from, to) > floor && from < usable[attempt][1] * dark->white
                && to < usable[attempt][1] * bright->white)
              steps[count++] = lat_log2 (lat_response_light (&merge->response, c, to))
                               - lat_log2 (lat_response_light (&merge->response, c, from));
          }
      if (lat_trace ("exposure.shared-ranks", (gdouble) count) >= FEWEST_RANKS)
        return lat_trace ("exposure.step",
                          lat_select (steps, count, 50) + unit_stops (bright) - unit_stops (dark));
    }
  return NAN;
}

static void
note_origins (LatMerge *merge)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (gint j = 0; j < merge->n_shots; j++)
    if (merge->shots[j].origin == LAT_STOPS_FROM_PIXELS)
      {
        g_autofree gchar *name = lat_frame_short_name (merge->shots[j].frame);

        g_string_append_printf (names, "%s'%s'", names->len ? ", " : "", name);
      }
  if (names->len && merge->n_shots > 1)
    lat_note (merge->notes,
              _ ("Exposure tags are missing or disagree with the pixels, so exposures were "
                 "measured for %s."),
              names->str);
}

/* The least gap that leaves DARK and BRIGHT no tone in common: what is white in one is black in the
 * other.  */
static gdouble
least_gap (const LatShot *dark, const LatShot *bright)
{
  const gboolean spans_all
      = dark->ranked[1][LAT_RANKS - 1] > CLEARLY_LIT && bright->ranked[1][0] < CLEARLY_UNCLIPPED;

  return spans_all ? WIDE_STEP : USUAL_STEP;
}

/* A frame that shares no tones with its neighbour is put the bracket's usual step from it.  */
static void
fill_unknown_steps (LatMerge *merge, gdouble *steps)
{
  gfloat known[LAT_MAX_FRAMES];
  gsize n_known = 0;

  for (gint j = 1; j < merge->n_shots; j++)
    if (!isnan (steps[j]))
      known[n_known++] = (gfloat) steps[j];
  for (gint j = 1; j < merge->n_shots; j++)
    {
      const LatShot *dark = &merge->shots[j - 1], *bright = &merge->shots[j];

      if (!isnan (steps[j]))
        continue;
      steps[j]
          = n_known ? fmax (lat_select (known, n_known, 50), USUAL_STEP) : least_gap (dark, bright);
      lat_note (merge->notes,
                _ ("The exposure of '%s' could only be guessed; the option 'times' sets it."),
                (j <= merge->reference ? dark : bright)->frame->name);
    }
}

static void
steps_from_frames (LatMerge *merge, gdouble *steps, gdouble *tagged)
{
  merge->calibrated = lat_read_exposure_tags (merge, tagged);
  for (gint j = 1; j < merge->n_shots; j++)
    {
      const LatShot *dark = &merge->shots[j - 1], *bright = &merge->shots[j];

      steps[j] = dark->brightness == bright->brightness ? 0 : measure_step (merge, dark, bright);
      /* Two frames, both blank: only the tags can tell them apart.  */
      if (dark->brightness == bright->brightness && dark->well_exposed == 0
          && !isnan (tagged[j] - tagged[j - 1]))
        steps[j] = NAN;
    }
  lat_reconcile_steps (merge, tagged, steps);
  note_origins (merge);
  fill_unknown_steps (merge, steps);
}

static gboolean
steps_from_option (LatMerge *merge, gdouble *steps, gdouble *given, GError **error)
{
  LatTimes times;

  if (!lat_times_parse (lat_merge_options (merge)->times, merge->n_shots, &times, error))
    return FALSE;
  merge->calibrated = times.in_seconds;
  for (gint j = 0; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];

      given[j] = times.stops[shot->position];
      steps[j] = j > 0 ? given[j] - given[j - 1] : 0;
      shot->origin = LAT_STOPS_GIVEN;
      shot->step_is_known = TRUE;
      if (steps[j] < 0 && shot->brightness > CLEARLY_BRIGHTER * shot[-1].brightness)
        lat_note (merge->notes,
                  _ ("'%s' is brighter than '%s' but was given less exposure. Check the order of "
                     "'times'."),
                  shot->frame->name, shot[-1].frame->name);
    }
  return TRUE;
}

void
lat_set_steps (LatMerge *merge, const gdouble *steps)
{
  merge->shots[merge->reference].stops = 0;
  for (gint j = merge->reference + 1; j < merge->n_shots; j++)
    merge->shots[j].stops = merge->shots[j - 1].stops + steps[j];
  for (gint j = merge->reference - 1; j >= 0; j--)
    merge->shots[j].stops = merge->shots[j + 1].stops - steps[j + 1];
}

gboolean
lat_find_exposures (LatMerge *merge, GError **error)
{
  gdouble steps[LAT_MAX_FRAMES] = { 0 }, stated[LAT_MAX_FRAMES];
  gfloat anchors[LAT_MAX_FRAMES];
  gsize n_anchors = 0;

  if (!*lat_merge_options (merge)->times)
    steps_from_frames (merge, steps, stated);
  else if (!steps_from_option (merge, steps, stated, error))
    return FALSE;
  lat_set_steps (merge, steps);
  if (fabs (merge->shots[merge->n_shots - 1].stops - merge->shots[0].stops) < SAME_EXPOSURE_STOPS
      && merge->shots[0].frame->unit <= 1)
    lat_note (merge->notes, "%s", _ ("There is only one exposure, so no range was gained."));

  for (gint j = 0; j < merge->n_shots; j++)
    if (merge->shots[j].origin != LAT_STOPS_FROM_PIXELS)
      anchors[n_anchors++] = (gfloat) (stated[j] - merge->shots[j].stops);
  merge->reference_stops = n_anchors ? lat_select (anchors, n_anchors, 50) : NAN;

  /* From here on, stops are those of the codes.  */
  for (gint j = 0; j < merge->n_shots; j++)
    merge->shots[j].stops
        += unit_stops (&merge->shots[merge->reference]) - unit_stops (&merge->shots[j]);
  return TRUE;
}
