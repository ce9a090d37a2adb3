/* Each frame's exposure: from the tags where the pixels bear them out, or else from the pixels.
 * Equal ranks show equal scene light, so this needs no alignment (Grossberg and Nayar,
 * "Determining the Camera Response from Images: What Is Knowable?", 2003).  */
#include "merge/stages.h"

#include "base/numeric.h"
#include "bracket/times.h"

#define USUAL_STEP 2.0
#define SAME_EXPOSURE_STOPS 0.15

static gdouble
unit_stops (const LatShot *shot)
{
  return log2 (shot->frame->unit);
}

/* Stops from DARK to BRIGHT, taking their codes as sRGB; NaN if they share no usable tones.  */
static gdouble
measure_step (const LatMerge *merge, const LatShot *dark, const LatShot *bright)
{
  static const gfloat usable[][2] = { { 0.08f, 0.92f }, { 0.02f, 0.98f } };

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
              steps[count++] = log2f (lat_decode (to) / lat_decode (from));
          }
      if (count >= 9)
        return lat_select (steps, count, 50) + unit_stops (bright) - unit_stops (dark);
    }
  return NAN;
}

/* As log2 of the time at f/8 and ISO 100, or NaN.  Returns whether they are times.  */
static gboolean
read_tags (const LatMerge *merge, gdouble *tagged)
{
  gboolean any_time = FALSE, all_apertures = TRUE, all_isos = TRUE;

  for (gint j = 0; j < merge->n_shots; j++)
    {
      const LatTags *tags = &merge->shots[j].frame->tags;

      if (tags->seconds > 0)
        {
          any_time = TRUE;
          all_apertures &= tags->aperture > 0;
          all_isos &= tags->iso > 0;
        }
    }
  for (gint j = 0; j < merge->n_shots; j++)
    {
      const LatTags *tags = &merge->shots[j].frame->tags;

      if (tags->seconds > 0)
        tagged[j] = log2 (tags->seconds * (all_isos ? tags->iso / 100 : 1)
                          * (all_apertures ? 64 / pow (tags->aperture, 2) : 1));
      else
        tagged[j] = !any_time && tags->has_bias ? tags->bias_stops : NAN;
    }
  return any_time;
}

static gboolean
agree (gdouble measured, gdouble tagged, gdouble contrast)
{
  return fabs (measured / contrast - tagged) <= fmax (0.5, 0.3 * tagged);
}

/* A camera's contrast stretches all measured steps alike.  This finds the stretch that most pairs
 * share, or 1 if no believable one exists.  */
static gdouble
find_contrast (const gdouble *measured, const gdouble *tagged, gint n_pairs)
{
  gdouble best = 1, best_score = 0;

  for (gint i = 0; i < n_pairs; i++)
    {
      const gdouble candidate = measured[i] / tagged[i];
      gdouble sum_measured = 0, sum_tagged = 0;
      gint n_agreeing = 0;

      for (gint k = 0; tagged[i] > 0.25 && k < n_pairs; k++)
        if (agree (measured[k], tagged[k], candidate))
          {
            sum_measured += measured[k];
            sum_tagged += tagged[k];
            n_agreeing++;
          }

      const gboolean unanimous = n_agreeing == n_pairs && n_pairs > 1;
      const gdouble score = n_agreeing - 0.5 * fabs (log2 (candidate / 1.1));
      if (candidate > (unanimous ? 0.4 : 0.7) && candidate < (unanimous ? 2.2 : 1.8)
          && score > best_score)
        {
          best = sum_measured / sum_tagged;
          best_score = score;
        }
    }
  return best;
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

/* A frame that shares no tones with its neighbour is put the usual step from it.  */
static gboolean
fill_unknown_steps (LatMerge *merge, gdouble *steps, GError **error)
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
      if (n_known == 0)
        return lat_fail (error, LAT_ERROR_INPUT,
                         _ ("'%s' and '%s' have no exposure tags and share no tones to measure. "
                            "Give their exposures with the option 'times'."),
                         dark->frame->name, bright->frame->name);
      steps[j] = fmax (lat_select (known, n_known, 50), USUAL_STEP);
      lat_note (merge->notes,
                _ ("The exposure of '%s' could only be guessed; the option 'times' sets it."),
                (j <= merge->reference ? dark : bright)->frame->name);
    }
  return TRUE;
}

static gboolean
steps_from_frames (LatMerge *merge, gdouble *steps, gdouble *tagged, GError **error)
{
  gdouble measured[LAT_MAX_FRAMES], tagged_steps[LAT_MAX_FRAMES];

  merge->calibrated = read_tags (merge, tagged);
  for (gint j = 1; j < merge->n_shots; j++)
    {
      const LatShot *dark = &merge->shots[j - 1], *bright = &merge->shots[j];

      measured[j] = dark->brightness == bright->brightness ? 0 : measure_step (merge, dark, bright);
      tagged_steps[j] = tagged[j] - tagged[j - 1];
      /* Two frames, both blank: only the tags can tell them apart.  */
      if (dark->brightness == bright->brightness && dark->well_exposed == 0
          && !isnan (tagged_steps[j]))
        measured[j] = NAN;
    }

  const gdouble contrast = merge->shots[0].frame->origin == LAT_FROM_SENSOR
                               ? 1
                               : find_contrast (measured + 1, tagged_steps + 1, merge->n_shots - 1);
  for (gint j = 1; j < merge->n_shots; j++)
    {
      LatShot *shot = &merge->shots[j];

      shot->step_is_known = isnan (measured[j])
                                ? tagged_steps[j] >= 0 || shot->brightness == shot[-1].brightness
                                : agree (measured[j], tagged_steps[j], contrast);
      steps[j] = shot->step_is_known ? tagged_steps[j] : measured[j] / contrast;
    }
  for (gint j = 0; j < merge->n_shots; j++)
    {
      const gboolean borne_out = merge->shots[j].step_is_known
                                 || (j + 1 < merge->n_shots && merge->shots[j + 1].step_is_known)
                                 || (merge->n_shots == 1 && !isnan (tagged[j]));

      merge->shots[j].origin = borne_out ? LAT_STOPS_FROM_TAGS : LAT_STOPS_FROM_PIXELS;
    }
  note_origins (merge);
  return fill_unknown_steps (merge, steps, error);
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
      if (steps[j] < 0 && shot->brightness > 1.1 * shot[-1].brightness)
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

  if (!(*lat_merge_options (merge)->times ? steps_from_option : steps_from_frames) (merge, steps,
                                                                                    stated, error))
    return FALSE;
  lat_set_steps (merge, steps);
  if (fabs (merge->shots[merge->n_shots - 1].stops - merge->shots[0].stops) < SAME_EXPOSURE_STOPS)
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
