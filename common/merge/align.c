/* Aligns each frame to its neighbour in brightness, which it resembles most, and chains the
 * results to the reference frame.  */
#include "merge/registration.h"

#include "base/parallel.h"
#include "merge/stages.h"

#define ALIGNMENT_SIDE 2048
#define SMALLEST_ALIGNED_SIDE 32
#define REACH_PIXELS 320
#define REACH_SHARE 0.16

void
lat_warp_chain (const gdouble first[9], const gdouble second[9], gdouble product[9])
{
  gdouble result[9] = { 0 };

  for (gint i = 0; i < 9; i++)
    for (gint k = 0; k < 3; k++)
      result[i] += second[i - i % 3 + k] * first[3 * k + i % 3];
  memcpy (product, result, sizeof result);
}

void
lat_warp_rescale (gdouble warp[9], gdouble scale, gdouble offset_x, gdouble offset_y)
{
  lat_warp_chain ((gdouble[]){ scale, 0, offset_x, 0, scale, offset_y, 0, 0, 1 }, warp, warp);
  lat_warp_chain (
      warp,
      (gdouble[]){ 1 / scale, 0, -offset_x / scale, 0, 1 / scale, -offset_y / scale, 0, 0, 1 },
      warp);
}

LAT_VECTORISED LatPlane *
lat_shared_stops (const LatMerge *merge, const LatShot *shot, const LatShot *other,
                  LatPlane *const codes[3])
{
  static const gfloat shares[] = { 0.3f, 0.5f, 0.2f };
  const LatShot *dark = shot->stops < other->stops ? shot : other,
                *bright = dark == shot ? other : shot;
  const gfloat ceiling
      = lat_response_light (&merge->response, 1, 0.93f * bright->white) * lat_shot_gain (bright);
  /* Added to the light, so that the logarithm does not blow up the darker frame's noise.  */
  const gfloat pedestal
      = lat_response_light (&merge->response, 1, merge->black[1] + 0.08f) * lat_shot_gain (dark);
  const gfloat gain = lat_shot_gain (shot), unit = 1 / (pedestal + 0.2f * ceiling);
  LatPlane *stops = lat_plane_new_filled (codes[0]->width, codes[0]->height, pedestal * unit);
  gfloat *restrict out = stops->data;

  for (gint c = 0; c < 3; c++)
    {
      const gfloat *restrict in = codes[c]->data, *restrict table = merge->response.table[c];

      LAT_EACH (i, stops)
        out[i] += shares[c] * unit
                  * lat_min (gain * table[(gint) (in[i] * (LAT_CODE_TABLE - 1) + 0.5f)], ceiling);
    }
  LAT_EACH (i, stops)
    out[i] = lat_log2 (out[i]);
  return stops;
}

/* The alignment of shots J - 1 and J: from the one nearer the reference to the other.  */
typedef struct
{
  LatFit fit;
  gdouble warp[9];
} Link;

typedef struct
{
  const LatMerge *merge;
  Link links[LAT_MAX_FRAMES];
} Aligning;

static LatPlane *
prepare (const LatMerge *merge, const LatShot *shot, const LatShot *other, gint reduction,
         LatPlane **hidden)
{
  LatPlane *codes[3];

  for (gint c = 0; c < 3; c++)
    codes[c] = lat_frame_reduce (shot->frame, c, reduction, NULL);

  LatPlane *stops = lat_shared_stops (merge, shot, other, codes);
  for (gint c = 0; c < 3; c++)
    lat_plane_free (codes[c]);
  if (shot->frame->mask)
    {
      LatPlane *masked = lat_frame_reduce (shot->frame, 3, reduction, NULL);

      lat_plane_scale (masked, -1, 1);
      if (*hidden)
        lat_plane_add (masked, 1, *hidden);
      lat_plane_replace (hidden, masked);
    }
  return stops;
}

static void
link_pair (gpointer data, gint index)
{
  Aligning *job = data;
  const LatMerge *merge = job->merge;
  const gint j = index + 1;
  const LatShot *fixed = &merge->shots[j <= merge->reference ? j : j - 1],
                *moving = &merge->shots[j <= merge->reference ? j - 1 : j];
  const gint long_side = MAX (fixed->frame->width, fixed->frame->height),
             reduction = (long_side + ALIGNMENT_SIDE - 1) / ALIGNMENT_SIDE;
  const gdouble reach = CLAMP ((gdouble) REACH_PIXELS / long_side, REACH_SHARE, 0.35);
  Link *link = &job->links[j];
  LatPlane *hidden = NULL;

  if (lat_merge_options (merge)->align == LAT_ALIGN_MTB)
    {
      link->fit
          = lat_fit_bitmaps (fixed->frame, moving->frame, lat_merge_options (merge)->mtb_exclusion,
                             (gint) (reach * long_side), link->warp);
      return;
    }

  LatPlane *fixed_stops = prepare (merge, fixed, moving, reduction, &hidden),
           *moving_stops = prepare (merge, moving, fixed, reduction, &hidden);
  link->fit = lat_fit_homography (fixed_stops, moving_stops, hidden, reach, link->warp);
  lat_warp_rescale (link->warp, 1.0 / reduction, (1.0 / reduction - 1) / 2,
                    (1.0 / reduction - 1) / 2);
}

/* The stranger is the frame that matches none of its neighbours.  */
static gboolean
check_one_scene (const Aligning *job, GError **error)
{
  const LatMerge *merge = job->merge;
  gint stranger = -1, worst = 0;

  for (gint j = 0; j < merge->n_shots; j++)
    {
      gint n_unrelated = 0, n_related = 0;

      for (gint k = MAX (j, 1); k <= MIN (j + 1, merge->n_shots - 1); k++)
        *(job->links[k].fit == LAT_FIT_UNRELATED ? &n_unrelated : &n_related) += 1;

      const gint suspicion
          = n_unrelated ? 4 * n_unrelated - 2 * n_related + (j != merge->reference) : 0;
      if (suspicion > worst)
        {
          worst = suspicion;
          stranger = j;
        }
    }
  if (stranger < 0)
    return TRUE;
  return lat_fail (
      error, LAT_ERROR_INPUT,
      _ ("'%s' seems to show another scene than '%s'. Leave it out, or merge without alignment "
         "(align=none)."),
      merge->shots[stranger].frame->name,
      merge
          ->shots[stranger > 0 && job->links[stranger].fit == LAT_FIT_UNRELATED ? stranger - 1
                                                                                : stranger + 1]
          .frame->name);
}

gboolean
lat_align (LatMerge *merge, GError **error)
{
  const LatFrame *frame = merge->shots[0].frame;
  g_autofree Aligning *job = g_new0 (Aligning, 1);

  if (lat_merge_options (merge)->align == LAT_ALIGN_NONE
      || MIN (frame->width, frame->height) < SMALLEST_ALIGNED_SIDE)
    return TRUE;
  job->merge = merge;
  lat_parallel_for (merge->n_shots - 1, LAT_HEAVY, link_pair, job);
  if (!check_one_scene (job, error))
    return FALSE;

  for (gint direction = -1; direction <= 1; direction += 2)
    for (gint j = merge->reference + direction; j >= 0 && j < merge->n_shots; j += direction)
      {
        const Link *link = &job->links[direction < 0 ? j + 1 : j];
        LatShot *shot = &merge->shots[j];

        memcpy (shot->warp, shot[-direction].warp, sizeof shot->warp);
        shot->moved = shot[-direction].moved || link->fit == LAT_FIT_MOVED;
        if (link->fit == LAT_FIT_MOVED)
          lat_warp_chain (shot->warp, link->warp, shot->warp);
        else if (link->fit == LAT_FIT_FAILED)
          lat_note (merge->align_notes,
                    _ ("'%s' has too little detail in common with the others to be aligned, and "
                       "was left in place."),
                    shot->frame->name);
      }
  return TRUE;
}

/* Up to a factor, which a homography ignores.  */
static void
invert (const gdouble m[9], gdouble inverse[9])
{
  for (gint row = 0; row < 3; row++)
    for (gint column = 0; column < 3; column++)
      {
        const gint r1 = 3 * ((column + 1) % 3), r2 = 3 * ((column + 2) % 3), c1 = (row + 1) % 3,
                   c2 = (row + 2) % 3;

        inverse[3 * row + column] = m[r1 + c1] * m[r2 + c2] - m[r1 + c2] * m[r2 + c1];
      }
}

void
lat_find_crop (LatMerge *merge)
{
  const gint width = merge->shots[0].frame->width, height = merge->shots[0].frame->height;
  gdouble low[2] = { 0, 0 }, high[2] = { width - 1, height - 1 };

  for (gint j = 0; lat_merge_options (merge)->crop && j < merge->n_shots; j++)
    {
      const gint *border = merge->shots[j].frame->border;
      gdouble back[9];

      invert (merge->shots[j].warp, back);
      for (gint corner = 0; corner < 4; corner++)
        {
          const gboolean far[] = { corner % 2, corner / 2 };
          gdouble at[2];

          lat_warp_point (back, far[0] ? width - 1 - border[2] : border[0],
                          far[1] ? height - 1 - border[3] : border[1], &at[0], &at[1]);
          for (gint axis = 0; axis < 2; axis++)
            if (far[axis])
              high[axis] = fmin (high[axis], floor (at[axis] + 0.25));
            else
              low[axis] = fmax (low[axis], ceil (at[axis] - 0.25));
        }
    }
  if (high[0] - low[0] + 1 < width / 4.0 || high[1] - low[1] + 1 < height / 4.0)
    {
      lat_note (merge->notes, "%s",
                _ ("The frames overlap too little to be cropped to a common area."));
      low[0] = low[1] = 0;
      high[0] = width - 1;
      high[1] = height - 1;
    }
  merge->left = (gint) low[0];
  merge->top = (gint) low[1];
  merge->source.width = (gint) (high[0] - low[0]) + 1;
  merge->source.height = (gint) (high[1] - low[1]) + 1;
}
