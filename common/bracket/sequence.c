/* Every way of cutting the sequence has a cost, and dynamic programming finds the cheapest.  Each
 * bracket costs 1.  Evidence that its shots do not belong together adds to that: a change of scene,
 * a pause, a repeated exposure, or the camera's sequence numbers.  No single sign decides.
 *
 * A "ladder" is a bracket's exposures in order of brightness, and a "rung" is one of them.  */
#include "bracket/sequence.h"

#include "base/limits.h"
#include "base/numeric.h"

/* Costs.  */
#define LONE_SHOT 1.2
#define PAIR 0.3
#define PAIR_IN_BURST 0.7 /* cameras bracket three frames or more */
#define OTHER_SCENE 4.0
#define COUNTED_ANEW 3.0  /* the camera's sequence number starts again */
#define COUNTED_ON (-0.5) /* or goes on */
#define STRAY_SHOT 2.5    /* an ordinary shot, beside a bracket that the tags prove */
#define MODE_CHANGED 3.0  /* only one of two neighbours was shot in bracketing mode */
#define REPEATED_EXPOSURE 2.5
#define LOOKS_REPEATED 0.9 /* by thumbnails alone; low, since phones brighten dark frames */
#define BOTH_BLANK 0.1
#define UNSEEN 2.5 /* nothing tells the exposure of one of the two */
#define EXPOSURE_AT_LIMIT 0.6
#define REPEATED_TAG 0.8 /* equal exposure tags on two shots that look different */
#define CROWDED_EXPOSURE 1.2
#define ODD_ORDER 0.7
#define UNEVEN_STEPS 0.3
#define ODD_PAUSE 0.9 /* for each doubling beyond twice the usual pause */
#define PAUSE_TO_TURN 0.05
#define HOPELESS 20

#define SAME_TAG_STOPS 0.15
#define QUICK_SECONDS 1.5
#define BURST_SECONDS 2 /* the longest pause that whole-second times show within a burst */
#define BY_HAND_SECONDS 10
#define HALF_HOUR 1800
#define LOOK_AROUND 3

#define CONTRADICTING_STOPS 0.5  /* a visible step this large overrules tags of the other sign */
#define VISIBLE_STOPS 0.25       /* a visible step this large counts even if the tags are equal */
#define ONE_SCENE_LIKENESS 0.7   /* above this, two pictures show one scene */
#define TWO_SCENES_LIKENESS 0.4f /* below this, they do not */
#define ANY_PAUSE 0.04 /* a cost for each doubling, so that ties are cut at the longer pause */
#define LONG_PAUSE 4   /* a cost */
#define LONG_PAUSE_SECONDS_FROM 240 /* no bracket waits so long between frames */
#define LONG_PAUSE_SECONDS_TO 900
#define EVEN_STEPS_RATIO 1.4f /* cameras round their steps by less */
/* An exposure within both of these distances of another belongs to a second bracket.  */
#define CROWDED_STOPS 0.7f
#define CROWDED_SHARE 0.35f /* of the widest step */
#define LONGEST_SHUTTER 15  /* cameras' ranges end about here */
#define SHORTEST_SHUTTER (1 / 3999.0)

static gdouble
tagged_step (const LatShotInfo *a, const LatShotInfo *b)
{
  const LatTags *from = a->tags, *to = b->tags;

  if (from->seconds <= 0 || to->seconds <= 0)
    return NAN;
  return log2 (
      to->seconds / from->seconds * (from->iso > 0 && to->iso > 0 ? to->iso / from->iso : 1)
      * (from->aperture > 0 && to->aperture > 0 ? pow (from->aperture / to->aperture, 2) : 1));
}

/* The step from A to B, in stops, by the tags unless the thumbnails contradict them.  Exactly 0 if
 * the exposures are equal.  */
static gdouble
step_between (const LatShotInfo *a, const LatShotInfo *b)
{
  const gdouble tagged = tagged_step (a, b), seen = lat_thumbnail_step (a->thumbnail, b->thumbnail);

  if (fabs (tagged) > SAME_TAG_STOPS && (tagged * seen >= 0 || fabs (seen) < CONTRADICTING_STOPS))
    return tagged;
  return isnan (tagged) || fabs (seen) > VISIBLE_STOPS ? seen : 0;
}

gdouble
lat_clock_jump (const LatShotInfo *a, const LatShotInfo *b)
{
  const gdouble apart = b->tags->taken - a->tags->taken,
                jump = HALF_HOUR * round (apart / HALF_HOUR);

  return a->tags->taken > 0 && b->tags->taken > 0 && a->number >= 0 && b->number == a->number + 1
                 && fabs (jump) <= 86400
                 && fabs (apart - jump) <= 10 + fmax (a->tags->seconds, b->tags->seconds)
             ? jump
             : 0;
}

/* The idle seconds between A and B, or 0 if the times are unknown.  Cameras stamp either the start
 * or the end of an exposure, so the longer shutter time is subtracted.  */
static gdouble
pause_between (const LatShotInfo *a, const LatShotInfo *b)
{
  if (a->tags->taken == 0 || b->tags->taken == 0)
    return 0;
  return fmax (fabs (b->tags->taken - a->tags->taken - lat_clock_jump (a, b))
                   - fmax (a->tags->seconds, b->tags->seconds),
               0);
}

/* How alike shots I - 1 and I look.  If their exposures differ too much to tell, it also compares a
 * nearby pair, one on each side of the cut, whose exposures are closer.  */
static gdouble
likeness_across (const LatShotInfo *infos, gint count, gint i)
{
  const gdouble direct = lat_thumbnail_likeness (infos[i - 1].thumbnail, infos[i].thumbnail);
  gdouble least = fabs (step_between (&infos[i - 1], &infos[i]));
  gint nearest[] = { i - 1, i };

  for (gint k = -LOOK_AROUND; !(direct > ONE_SCENE_LIKENESS) && k <= LOOK_AROUND; k++)
    {
      const gint a = i - 1 + MIN (k, 0), b = i + MAX (k, 0);
      const gdouble apart
          = a >= 0 && b < count ? fabs (step_between (&infos[a], &infos[b])) : INFINITY;

      if (apart < least - 1)
        {
          least = apart + 1;
          nearest[0] = a;
          nearest[1] = b;
        }
    }
  return nearest[1] - nearest[0] > 1
             ? fmax (direct, lat_thumbnail_likeness (infos[nearest[0]].thumbnail,
                                                     infos[nearest[1]].thumbnail))
             : direct;
}

/* The cost of keeping shots I - 1 and I in one bracket.  */
static gdouble
link_cost (const LatShotInfo *infos, gint count, gint i)
{
  const LatTags *a = infos[i - 1].tags, *b = infos[i].tags;
  const gdouble likeness = likeness_across (infos, count, i),
                pause = lat_trace ("card.pause", pause_between (&infos[i - 1], &infos[i]));
  gdouble cost
      = ANY_PAUSE * log2 (fmax (pause / QUICK_SECONDS, 1))
        + LONG_PAUSE
              * lat_smoothstep (LONG_PAUSE_SECONDS_FROM, LONG_PAUSE_SECONDS_TO, (gfloat) pause);

  const gboolean in_burst = a->bracketing && b->bracketing && a->taken > 0 && pause <= BURST_SECONDS
                            && fabs (tagged_step (&infos[i - 1], &infos[i])) > SAME_TAG_STOPS;
  if (!isnan (likeness) && !in_burst)
    cost += OTHER_SCENE
            * lat_smoothstep ((gfloat) ONE_SCENE_LIKENESS, TWO_SCENES_LIKENESS, (gfloat) likeness);
  if (a->sequence > 0 && b->sequence > 0)
    cost += b->sequence == a->sequence + 1 ? COUNTED_ON
            : b->sequence < a->sequence    ? COUNTED_ANEW
                                           : 0;
  return cost
         + (a->bracketing != b->bracketing && a->seconds > 0 && b->seconds > 0 ? MODE_CHANGED : 0);
}

/* Whether all shots from I on are brighter than all before, or all darker.  */
static gboolean
goes_further (const LatShotInfo *shots, gint count, gint i)
{
  const gdouble direction = step_between (shots, &shots[i]);

  for (gint before = 0; before < i; before++)
    for (gint after = i; after < count; after++)
      if (!(direction * step_between (&shots[before], &shots[after]) > 0))
        return FALSE;
  return i > 1 && i + 1 < count;
}

/* The cost of pauses much longer than the others, since a bracket is shot at an even pace.  A pause
 * costs little if the exposures after it extend the range: the photographer stopped to turn the
 * dial.  */
static gdouble
pace_cost (const LatShotInfo *shots, gint count, gdouble pace_around)
{
  gfloat pauses[LAT_MAX_FRAMES], sorted[LAT_MAX_FRAMES];
  gdouble cost = 0;

  for (gint i = 1; i < count; i++)
    sorted[i - 1] = pauses[i]
        = (gfloat) fmax (pause_between (&shots[i - 1], &shots[i]), QUICK_SECONDS);

  const gdouble usual = count > 2 ? lat_select (sorted, count - 1, 49) : pace_around;
  for (gint i = 1; i < count; i++)
    {
      const gdouble doublings = log2 (pauses[i] / usual) - (usual > 5 ? 2 : 1);

      if (doublings > 0)
        cost += doublings * (goes_further (shots, count, i) ? PAUSE_TO_TURN : ODD_PAUSE);
    }
  return cost;
}

/* The pace to expect of a bracket of two, which has only one pause: no slower than the pauses
 * before and after it.  */
static gdouble
pace_around (const LatShotInfo *infos, gint count, gint start, gint end)
{
  const gdouble before = start > 0 ? pause_between (&infos[start - 1], &infos[start]) : INFINITY,
                after = end < count ? pause_between (&infos[end - 1], &infos[end]) : INFINITY;

  return CLAMP (fmin (before, after), QUICK_SECONDS, BY_HAND_SECONDS);
}

/* The cost of uneven steps, or of an unusual order.  Cameras shoot a bracket from one end of the
 * range, or from its middle.  */
static gdouble
ladder_cost (const LatShotInfo *shots, gint count)
{
  gint n_up = 0, n_down = 0, n_brighter = 0, n_darker = 0, n_rungs = 0, n_tagged = 0;
  gfloat least = INFINITY, most = 0;

  for (gint i = 0; i < count; i++)
    {
      gdouble next_up = INFINITY;

      n_up += i > 0 && step_between (&shots[i - 1], &shots[i]) > 0;
      n_down += i > 0 && step_between (&shots[i - 1], &shots[i]) < 0;
      n_brighter += step_between (shots, &shots[i]) > 0;
      n_darker += step_between (shots, &shots[i]) < 0;
      n_tagged += fabs (tagged_step (shots, &shots[i])) > SAME_TAG_STOPS;
      for (gint k = 0; k < count; k++)
        {
          const gdouble step = step_between (&shots[i], &shots[k]);

          next_up = step > 0 ? fmin (next_up, step) : next_up;
        }
      if (isinf (next_up))
        continue;
      least = lat_min (least, (gfloat) next_up);
      most = lat_max (most, (gfloat) next_up);
      n_rungs++;
    }
  if (n_rungs == 0)
    return INFINITY;

  /* Steps that are estimated from thumbnails are too rough to be called uneven.  */
  const gboolean uneven = n_tagged && most > EVEN_STEPS_RATIO * least,
                 crowded = n_tagged && least < CROWDED_STOPS && least < CROWDED_SHARE * most;
  const gboolean orderly = !n_up || !n_down || n_brighter == n_darker;
  return (orderly    ? 0
          : n_tagged ? ODD_ORDER
                     : ODD_ORDER / 3)
         + (uneven ? UNEVEN_STEPS : 0) + (crowded && n_up && n_down ? CROWDED_EXPOSURE : 0);
}

/* Whether shot I probably repeats the first shot's exposure because the camera had reached the end
 * of its shutter range.  */
static gboolean
is_at_limit (const LatShotInfo *shots, gint i)
{
  const LatTags *first = shots->tags, *other = shots[i].tags;

  if (first->has_bias && other->has_bias
      && fabs (first->bias_stops - other->bias_stops) > SAME_TAG_STOPS)
    return TRUE;
  return first->taken > 0 && pause_between (&shots[i - 1], &shots[i]) <= 2 * QUICK_SECONDS
         && (i == 1
             || (i == 2
                 && (first->seconds >= LONGEST_SHUTTER || first->seconds <= SHORTEST_SHUTTER)));
}

/* The cost of the first shot having the same exposure as any of the COUNT - 1 after it.  */
static gdouble
repeat_cost (const LatShotInfo *shots, gint count)
{
  gboolean tags_vary = FALSE;
  gdouble cost = 0, by_looks = 0; /* a weak sign, which counts once for each shot */

  for (gint i = 1; i < count; i++)
    {
      const gdouble tagged = fabs (tagged_step (shots, &shots[i]));

      if (isnan (tagged) && (!shots->thumbnail || !shots[i].thumbnail))
        cost += UNSEEN;
      else if (step_between (shots, &shots[i]) == 0 && isnan (tagged))
        by_looks = fmax (by_looks, shots->thumbnail->blank && shots[i].thumbnail->blank
                                       ? BOTH_BLANK
                                       : LOOKS_REPEATED);
      else if (step_between (shots, &shots[i]) == 0)
        cost += is_at_limit (shots, i) ? EXPOSURE_AT_LIMIT : REPEATED_EXPOSURE;
      else if (tags_vary && tagged <= SAME_TAG_STOPS)
        cost += REPEATED_TAG;
      tags_vary |= tagged > SAME_TAG_STOPS;
    }
  return cost + by_looks;
}

gboolean
lat_tags_prove_bracket (const LatShotInfo *shots, gint count)
{
  gboolean agree = count % 2 ? count > 1 : shots->tags->bracketing;

  for (gint i = 0; agree && i < count; i++)
    {
      agree = shots[i].tags->taken > 0 && shots[i].tags->bracketing == shots->tags->bracketing
              && (i == 0 || pause_between (&shots[i - 1], &shots[i]) <= BURST_SECONDS);
      for (gint k = 0; k < i; k++)
        agree &= fabs (tagged_step (&shots[k], &shots[i])) > SAME_TAG_STOPS;
    }
  return agree && ladder_cost (shots, count) == 0;
}

/* Whether the first or the last of SHOTS is an extra one: the tags prove the others to be a
 * bracket, and its exposure lies inside their range.  */
static gboolean
has_stray (const LatShotInfo *shots, gint count)
{
  for (gint side = 0; count % 2 == 0 && count > 2 && side < 2; side++)
    {
      const LatShotInfo *extra = side ? &shots[count - 1] : shots,
                        *others = side ? shots : shots + 1;
      gboolean brighter = FALSE, darker = FALSE;

      for (gint i = 0; i < count - 1; i++)
        {
          brighter |= tagged_step (extra, &others[i]) > SAME_TAG_STOPS;
          darker |= tagged_step (extra, &others[i]) < -SAME_TAG_STOPS;
        }
      if (brighter && darker && lat_tags_prove_bracket (others, count - 1))
        return TRUE;
    }
  return FALSE;
}

static gdouble
pair_cost (const LatShotInfo *shots)
{
  return shots->tags->taken > 0 && pause_between (shots, shots + 1) <= BURST_SECONDS ? PAIR_IN_BURST
                                                                                     : PAIR;
}

gboolean
lat_ends_in_blend (const LatShotInfo *shots, gint count)
{
  const LatShotInfo *last = &shots[count - 1];
  gboolean flatter = FALSE, own_rung = last->tags->seconds > 0, brighter = FALSE, darker = FALSE;

  for (const LatShotInfo *shot = shots; shot < last; shot++)
    {
      own_rung &= fabs (tagged_step (shot, last)) > SAME_TAG_STOPS;
      flatter |= lat_thumbnail_is_flatter (last->thumbnail, shot->thumbnail);
      brighter |= lat_thumbnail_step (last->thumbnail, shot->thumbnail) > 0;
      darker |= lat_thumbnail_step (last->thumbnail, shot->thumbnail) < 0;
    }
  /* A phone's untagged frames can look flatter too.  So without tags, require an odd number of
   * frames before the blend, as cameras shoot.  */
  return flatter && brighter && darker && !own_rung && (shots->tags->seconds > 0 || count % 2 == 0);
}

gboolean
lat_cut_sequence (const LatShotInfo *infos, gint count, gboolean *starts)
{
  g_autofree gdouble *links = g_new0 (gdouble, count + 1), *best = g_new0 (gdouble, count + 1),
                     *faults = g_new0 (gdouble, count + 1);
  g_autofree gint *firsts = g_new0 (gint, count + 1);
  gboolean plain = TRUE;

  for (gint end = 1; end <= count; end++)
    {
      gdouble inner = 0;

      links[end - 1] = end > 1 ? lat_trace ("card.link", link_cost (infos, count, end - 1)) : 0;
      best[end] = best[end - 1] + 1 + LONE_SHOT;
      firsts[end] = end - 1;
      faults[end] = count > 1 ? LONE_SHOT : 0;
      for (gint start = end - 2; start >= MAX (end - LAT_MAX_FRAMES, 0) && inner < HOPELESS;
           start--)
        {
          const gint length = end - start;

          inner
              += links[start + 1] + lat_trace ("card.repeat", repeat_cost (infos + start, length));
          if (best[start] + 1 + inner >= best[end])
            continue;

          const gdouble own
              = inner
                + lat_trace ("card.pace", pace_cost (infos + start, length,
                                                     pace_around (infos, count, start, end)))
                + lat_trace ("card.ladder", ladder_cost (infos + start, length))
                + (length == 2 ? pair_cost (infos + start) : 0)
                + (has_stray (infos + start, length) ? STRAY_SHOT : 0);
          if (best[start] + 1 + own < best[end])
            {
              best[end] = best[start] + 1 + own;
              firsts[end] = start;
              /* With no clock, two short brackets can pass for a long one.  */
              faults[end]
                  = own + (infos[start].tags->taken == 0 && (length % 2 == 0 || length > 7));
            }
        }
    }
  memset (starts, 0, count * sizeof *starts);
  for (gint end = count; end > 0; end = firsts[end])
    {
      lat_trace ("card.cost", best[end]);
      plain &= lat_trace ("card.doubt", faults[end]) < UNEVEN_STEPS;
      starts[firsts[end]] = TRUE;
    }
  return plain;
}
