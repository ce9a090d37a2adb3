/* The same percentile of two frames shows the same scene light, so steps can be measured without
 * alignment.  See Grossberg and Nayar, "Determining the Camera Response from Images: What Is
 * Knowable?", 2003.  */
#include "merge/exposure/exposure.h"

#include "merge/exposure/tags.h"

#include "base/numeric.h"
#include "bracket/times.h"

#define USUAL_STEP 2.0
#define WIDE_STEP 7.0

#define FEWEST_RANKS 9       /* for a median that one odd tone cannot move */
#define CLEARLY_BRIGHTER 1.1 /* a ratio that flicker cannot explain */

static gdouble
unit_stops (const LatShot *shot)
{
  return log2 (shot->frame->unit);
}

/* The median stops from DARK to BRIGHT at the ranks that lie MARGIN codes from black and white in
 * both; NaN if there are too few.  */
static gdouble
median_step (const LatShot *dark, const LatShot *bright, gfloat margin)
{
  const gboolean exact = dark->frame->depth == LAT_F32 && dark->frame->origin == LAT_FROM_SENSOR;
  gfloat steps[3 * LAT_RANKS];
  gsize count = 0;

  for (gint c = 0; c < 3; c++)
    for (gint rank = 0; rank < LAT_RANKS; rank++)
      {
        const gfloat from = dark->ranked[c][rank], to = bright->ranked[c][rank];

        if (lat_min (from, to) > (exact ? 1e-6f : dark->response->black + margin)
            && from < dark->white - margin && to < bright->white - margin)
          steps[count++] = lat_log2 (lat_response_light (bright->response, c, to))
                           - lat_log2 (lat_response_light (dark->response, c, from));
      }
  return count >= FEWEST_RANKS ? lat_select (steps, count, 50) : NAN;
}

/* The step from DARK to BRIGHT, or NaN.  Frames far apart share only tones near black and white, so
 * the margin shrinks until enough ranks are left.  */
static gdouble
measure_step (const LatShot *dark, const LatShot *bright)
{
  gdouble step = NAN;

  for (gint k = 0; k < 3 && isnan (step); k++)
    step = median_step (dark, bright, 4 * LAT_BLACK_CODE / (gfloat) (1 << 2 * k));
  return lat_trace ("exposure.step", step + unit_stops (bright) - unit_stops (dark));
}

static void
note_origins (const LatShot *shots, gint n_shots, GString *notes)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (gint j = 0; j < n_shots; j++)
    if (shots[j].origin == LAT_STOPS_FROM_PIXELS)
      {
        g_autofree gchar *name = lat_frame_short_name (shots[j].frame);

        g_string_append_printf (names, "%s'%s'", names->len ? ", " : "", name);
      }
  if (names->len && n_shots > 1)
    lat_note (notes,
              _ ("Exposure tags are missing or disagree with the pixels, so exposures were "
                 "measured for %s."),
              names->str);
}

/* A guess at the step between two frames that share no tones.  It is wide if DARK shows something
 * bright and BRIGHT something unclipped.  */
static gdouble
least_gap (const LatShot *dark, const LatShot *bright)
{
  const gboolean spans_all = dark->ranked[1][LAT_RANKS - 1] > lat_shot_black (dark) + 0.2f
                             && bright->ranked[1][0] < LAT_CLIPPED_FROM;

  return spans_all ? WIDE_STEP : USUAL_STEP;
}

/* Gives the bracket's usual step to each pair of frames that share no tones.  */
static void
fill_unknown_steps (const LatShot *shots, gint n_shots, gint reference, gdouble *steps,
                    GString *notes)
{
  gfloat known[LAT_MAX_FRAMES];
  gsize n_known = 0;

  for (gint j = 1; j < n_shots; j++)
    if (!isnan (steps[j]))
      known[n_known++] = (gfloat) steps[j];
  for (gint j = 1; j < n_shots; j++)
    {
      const LatShot *dark = &shots[j - 1], *bright = &shots[j];

      if (!isnan (steps[j]))
        continue;
      steps[j]
          = n_known ? fmax (lat_select (known, n_known, 50), USUAL_STEP) : least_gap (dark, bright);
      lat_note (notes,
                _ ("The exposure of '%s' could only be guessed; the option 'times' sets it."),
                (j <= reference ? dark : bright)->frame->name);
    }
}

static void
steps_from_frames (LatShot *shots, gint n_shots, gint reference, const gdouble *tagged,
                   gdouble *steps, GString *notes)
{
  for (gint j = 1; j < n_shots; j++)
    {
      const LatShot *dark = &shots[j - 1], *bright = &shots[j];

      steps[j] = dark->brightness == bright->brightness ? 0 : measure_step (dark, bright);
      /* Two frames, both blank: only the tags can tell them apart.  */
      if (dark->brightness == bright->brightness && isnan (measure_step (dark, bright))
          && !isnan (tagged[j] - tagged[j - 1]))
        steps[j] = NAN;
    }
  lat_reconcile_steps (shots, n_shots, tagged, steps);
  note_origins (shots, n_shots, notes);
  fill_unknown_steps (shots, n_shots, reference, steps, notes);
}

static void
steps_from_times (LatShot *shots, gint n_shots, const LatTimes *times, gdouble *given,
                  gdouble *steps, GString *notes)
{
  for (gint j = 0; j < n_shots; j++)
    {
      LatShot *shot = &shots[j];

      given[j] = times->stops[shot->position];
      steps[j] = j > 0 ? given[j] - given[j - 1] : 0;
      shot->origin = LAT_STOPS_GIVEN;
      shot->step_is_known = TRUE;
      if (steps[j] < 0 && shot->brightness > CLEARLY_BRIGHTER * shot[-1].brightness)
        lat_note (notes,
                  _ ("'%s' is brighter than '%s' but was given less exposure. Check the order of "
                     "'times'."),
                  shot->frame->name, shot[-1].frame->name);
    }
}

gboolean
lat_find_exposures (LatShot *shots, gint n_shots, gint reference, const gchar *times,
                    LatExposure *exposure, GString *notes, GError **error)
{
  gdouble steps[LAT_MAX_FRAMES] = { 0 }, stated[LAT_MAX_FRAMES];
  gfloat anchors[LAT_MAX_FRAMES];
  gsize n_anchors = 0;

  if (*times)
    {
      LatTimes parsed;

      if (!lat_times_parse (times, n_shots, &parsed, error))
        return FALSE;
      exposure->is_time = parsed.in_seconds;
      steps_from_times (shots, n_shots, &parsed, stated, steps, notes);
    }
  else
    {
      exposure->is_time = lat_read_exposure_tags (shots, n_shots, stated);
      steps_from_frames (shots, n_shots, reference, stated, steps, notes);
    }
  lat_set_steps (shots, n_shots, reference, steps);
  if (fabs (shots[n_shots - 1].stops - shots[0].stops) < LAT_LEAST_STEP
      && shots[0].frame->unit <= 1)
    lat_note (notes, "%s", _ ("There is only one exposure, so no range was gained."));

  for (gint j = 0; j < n_shots; j++)
    if (shots[j].origin != LAT_STOPS_FROM_PIXELS)
      anchors[n_anchors++] = (gfloat) (stated[j] - shots[j].stops);
  exposure->stops = n_anchors ? lat_select (anchors, n_anchors, 50) : NAN;

  /* From here on, the stops apply to the codes, so they include each frame's unit.  */
  for (gint j = 0; j < n_shots; j++)
    shots[j].stops += unit_stops (&shots[reference]) - unit_stops (&shots[j]);
  return TRUE;
}
