/* After Vitoria and Ballester, "Automatic Flare Spot Artifact Detection and Removal in
 * Photographs", 2019: a dot is a blob that is lighter and greener than what is round it.  */
#include "flare/spots.h"

#include "image/blur.h"

#define SIDE 1024

/* Shares of the long side.  */
#define REACH 0.05f /* from the mirror point */
#define CLICK_REACH 0.01f
#define SURROUNDINGS 0.03f
static const gfloat sigmas[] = { 1 / 500.0f, 1 / 300.0f, 1 / 180.0f };

#define RADIUS_IN_SIGMAS 4.5f
#define QUIET 0.5f /* added to the surroundings' response, in CIELAB units */
#define SURE 15.0f /* a dot's response is this many times its surroundings' */

/* CIELAB's L and -a, in a square of PICTURE from LEFT, TOP.  */
static void
read_window (const LatPicture *picture, gfloat white, gint left, gint top, LatPlane *lightness,
             LatPlane *greenness)
{
  for (gint y = 0; y < lightness->height; y++)
    for (gint x = 0; x < lightness->width; x++)
      {
        gfloat xy[2] = { 0 };

        for (gint k = 0; k < 6; k++)
          xy[k / 3]
              += lat_srgb_to_xyz[k]
                 * lat_clamp (lat_plane_at (picture->rgb[k % 3], left + x, top + y) / white, 0, 1);

        const gfloat fx = lat_pow (xy[0] / 0.9505f + 0.004f, 1 / 3.0f),
                     fy = lat_pow (xy[1] + 0.004f, 1 / 3.0f);

        lat_plane_row (lightness, y)[x] = 116 * fy;
        lat_plane_row (greenness, y)[x] = 500 * (fy - fx);
      }
}

static LatPlane *
blobs_in (const LatPlane *plane, gfloat sigma)
{
  LatPlane *inner = lat_gaussian_blur (plane, sigma);
  g_autoptr (LatPlane) outer = lat_gaussian_blur (plane, 2.5 * sigma);

  lat_plane_add (inner, -1, outer);
  return inner;
}

/* Moves SPOT to the best blob within REACH of it, and returns that one's score.  */
static gfloat
best_blob (const LatPicture *picture, gfloat white, gfloat reach, gboolean must_be_green,
           LatMark *spot)
{
  const gfloat width = (gfloat) picture->source.width, height = (gfloat) picture->source.height,
               side = lat_max (width, height);
  const gint half = (gint) ((reach + SURROUNDINGS) * side) + 1,
             left = (gint) (spot->x * width) - half, top = (gint) (spot->y * height) - half;
  g_autoptr (LatPlane) lightness = lat_plane_new (2 * half + 1, 2 * half + 1),
                       greenness = lat_plane_new_like (lightness);
  gfloat best = 0, strongest = 0;

  read_window (picture, white, left, top, lightness, greenness);
  for (gsize k = 0; k < G_N_ELEMENTS (sigmas); k++)
    {
      g_autoptr (LatPlane) scores = blobs_in (lightness, sigmas[k] * side),
                           greener = blobs_in (greenness, sigmas[k] * side);

      LAT_EACH (i, scores)
        scores->data[i] = must_be_green
                              ? sqrtf (lat_max (scores->data[i], 0) * lat_max (greener->data[i], 0))
                              : lat_max (scores->data[i], 0);

      g_autoptr (LatPlane) around = lat_box_blur (scores, (gint) (SURROUNDINGS * side) + 1);

      for (gint y = MAX (-top, 0); y < MIN (scores->height, picture->source.height - top); y++)
        for (gint x = MAX (-left, 0); x < MIN (scores->width, picture->source.width - left); x++)
          {
            const gfloat own = lat_plane_at (scores, x, y),
                         score = own / (lat_plane_at (around, x, y) + QUIET);

            if (hypotf ((gfloat) (x - half), (gfloat) (y - half)) > reach * side)
              continue;
            /* The score decides where the dot is, and the scale with the strongest response gives
             * its size.  */
            if (score > 0.7f * best && own > strongest)
              {
                strongest = own;
                spot->radius = RADIUS_IN_SIGMAS * sigmas[k];
              }
            if (score > best)
              {
                best = score;
                spot->x = ((gfloat) (left + x) + 0.5f) / width;
                spot->y = ((gfloat) (top + y) + 0.5f) / height;
              }
          }
    }
  return best;
}

GArray *
lat_find_spots (LatPicture *picture, const LatLights *lights, const GArray *marks)
{
  GArray *spots = g_array_new (FALSE, FALSE, sizeof (LatMark));
  const gfloat aspect = (gfloat) picture->source.width / (gfloat) picture->source.height;

  for (guint k = 0; k < marks->len; k++)
    {
      const LatMark *mark = &g_array_index (marks, LatMark, k);
      LatMark spot = { LAT_MARK_SPOT, mark->x, mark->y, RADIUS_IN_SIGMAS * sigmas[1], FALSE };

      if (mark->kind != LAT_MARK_ADD
          || lat_marks_touch (lights->lights, LAT_MARK_LIGHT, mark, aspect)
          || lat_lights_is_white (lights, mark->x, mark->y))
        continue;
      best_blob (lat_picture_within (picture, SIDE), lights->white, CLICK_REACH, FALSE, &spot);
      g_array_append_val (spots, spot);
    }
  for (guint k = 0; k < lights->lights->len; k++)
    {
      const LatMark *light = &g_array_index (lights->lights, LatMark, k);
      LatMark spot = { LAT_MARK_SPOT, 1 - light->x, 1 - light->y, 0, FALSE };

      if (best_blob (lat_picture_within (picture, SIDE), lights->white, REACH, TRUE, &spot) < SURE
          || lat_marks_touch (spots, LAT_MARK_SPOT, &spot, aspect))
        continue;
      spot.spared = lat_marks_touch (marks, LAT_MARK_SPARE, &spot, aspect);
      g_array_append_val (spots, spot);
    }
  return spots;
}
