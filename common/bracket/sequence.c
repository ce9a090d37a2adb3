/* Every way to cut the sequence is given a cost, and dynamic programming finds the cheapest.  A
 * bracket costs 1, so a cut is made where keeping shots together would cost more than that.  */
#include "bracket/sequence.h"

#include "base/limits.h"

#define LONE_SHOT 1.6
#define PAIR 0.5
#define REPEATED_EXPOSURE 2.5
#define REPEATED_TAG 0.8
#define ODD_ORDER 1.2
#define UNEVEN_STEPS 0.3
#define OTHER_SCENE 4.0
#define LONG_PAUSE 4.0

#define SAME_TAG_STOPS 0.15
#define SAME_SEEN_STOPS 0.25

static gboolean
tags_differ (const LatClue *a, const LatClue *b)
{
  return fabs (b->tagged_stops - a->tagged_stops) > SAME_TAG_STOPS;
}

/* Stops from A to B; exactly 0 for the same exposure.  */
static gdouble
step_between (const LatClue *a, const LatClue *b)
{
  if (tags_differ (a, b))
    return b->tagged_stops - a->tagged_stops;
  return a->thumbnail && b->thumbnail && fabs (b->seen_stops - a->seen_stops) > SAME_SEEN_STOPS
             ? b->seen_stops - a->seen_stops
             : 0;
}

/* Whether places that are brighter than their neighbour in one picture are so in the other, which
 * no change of exposure upsets.  From -1 to 1, or NaN if there is too little to see.  */
static gdouble
likeness_at (const LatPlane *a, const LatPlane *b, gint dx, gint dy)
{
  const gint reach = 2;
  gint n_alike = 0, n_seen = 0;

  for (gint y = MAX (-dy, 0); y + reach < a->height - MAX (dy, 0); y++)
    for (gint x = MAX (-dx, 0); x + reach < a->width - MAX (dx, 0); x++)
      for (gint k = 0; k < 2; k++)
        {
          const gint step = k ? reach : reach * a->width;
          const gfloat *p = lat_plane_row (a, y) + x, *q = lat_plane_row (b, y + dy) + x + dx;

          if (lat_min (fabsf (p[step] - *p), fabsf (q[step] - *q)) > 0.006f)
            {
              n_alike += (p[step] > *p) == (q[step] > *q) ? 1 : -1;
              n_seen++;
            }
        }
  return 8 * (gsize) n_seen > lat_plane_size (a) ? (gdouble) n_alike / n_seen : NAN;
}

/* Of keeping two consecutive shots together.  */
static gdouble
link_cost (const LatClue *a, const LatClue *b)
{
  const gdouble pause = a->taken > 0 && b->taken > 0
                            ? fabs (b->taken - a->taken) - fmax (a->seconds, b->seconds)
                            : 0;
  gdouble likeness = NAN;

  if (a->alone || b->alone || (a->n_pixels && b->n_pixels && a->n_pixels != b->n_pixels))
    return INFINITY;
  for (gint dy = -5; a->thumbnail && b->thumbnail && dy <= 5; dy++)
    for (gint dx = -5; dx <= 5; dx++)
      likeness = fmax (likeness, likeness_at (a->thumbnail, b->thumbnail, dx, dy));
  return (pause > 120 ? LONG_PAUSE : 0.25 * log2 (fmax (pause / 2, 1)))
         + (isnan (likeness) ? 0 : OTHER_SCENE * lat_smoothstep (0.7f, 0.4f, (gfloat) likeness));
}

/* Cameras shoot in order of exposure, or start in the middle.  Returns the cost of any other order,
 * and of uneven steps.  */
static gdouble
pattern_cost (const LatClue *shots, gint count)
{
  gint n_up = 0, n_down = 0, n_brighter = 0, n_darker = 0;
  gdouble least = INFINITY, most = 0;

  for (gint i = 0; i < count; i++)
    {
      gdouble next_up = INFINITY;

      n_up += i > 0 && step_between (&shots[i - 1], &shots[i]) > 0;
      n_down += i > 0 && step_between (&shots[i - 1], &shots[i]) < 0;
      n_brighter += step_between (shots, &shots[i]) > 0;
      n_darker += step_between (shots, &shots[i]) < 0;
      for (gint k = 0; k < count; k++)
        if (step_between (&shots[i], &shots[k]) > 0)
          next_up = fmin (next_up, step_between (&shots[i], &shots[k]));
      least = fmin (least, next_up);
      most = isinf (next_up) ? most : fmax (most, next_up);
    }
  if (n_up + n_down == 0)
    return INFINITY;
  return (n_up && n_down && n_brighter != n_darker ? ODD_ORDER : 0)
         + (most > 1.4 * least ? UNEVEN_STEPS : 0);
}

/* Of the first shot's having the exposure of one of the COUNT - 1 after it.  */
static gdouble
repeat_cost (const LatClue *shots, gint count)
{
  gboolean tags_vary = FALSE;
  gdouble cost = 0;

  for (gint i = 1; i < count; i++)
    {
      if (step_between (shots, &shots[i]) == 0)
        cost += REPEATED_EXPOSURE;
      else if (tags_vary && fabs (shots[i].tagged_stops - shots->tagged_stops) <= SAME_TAG_STOPS)
        cost += REPEATED_TAG;
      tags_vary |= tags_differ (shots, &shots[i]);
    }
  return cost;
}

gboolean
lat_cut_sequence (const LatClue *clues, gint count, gint *group)
{
  g_autofree gdouble *links = g_new0 (gdouble, count + 1), *best = g_new0 (gdouble, count + 1),
                     *faults = g_new0 (gdouble, count + 1);
  g_autofree gint *starts = g_new0 (gint, count + 1);
  gboolean plain = TRUE;
  gint n_groups = 0;

  for (gint end = 1; end <= count; end++)
    {
      gdouble inner = 0;

      links[end - 1] = end > 1 ? link_cost (&clues[end - 2], &clues[end - 1]) : 0;
      best[end] = best[end - 1] + 1 + LONE_SHOT;
      starts[end] = end - 1;
      faults[end] = clues[end - 1].alone ? 0 : LONE_SHOT;
      for (gint start = end - 2; start >= MAX (end - LAT_MAX_FRAMES, 0) && inner < 20; start--)
        {
          inner += links[start + 1] + repeat_cost (clues + start, end - start);

          const gdouble own
              = inner + pattern_cost (clues + start, end - start) + (end - start == 2 ? PAIR : 0);
          if (best[start] + 1 + own < best[end])
            {
              best[end] = best[start] + 1 + own;
              starts[end] = start;
              /* With no clock, two short brackets can pass for a long one.  */
              faults[end]
                  = own + (clues[start].taken == 0 && ((end - start) % 2 == 0 || end - start > 7));
            }
        }
    }
  for (gint end = count; end > 0; end = starts[end])
    n_groups++;
  for (gint end = count; end > 0; end = starts[end])
    {
      n_groups--;
      plain &= faults[end] < UNEVEN_STEPS;
      for (gint i = starts[end]; i < end; i++)
        group[i] = n_groups;
    }
  return plain;
}
