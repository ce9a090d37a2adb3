/* A ghost adds light.  Under the stroke, a median filter removes the texture but keeps the ghost's
 * sharp edges.  Interpolating from the stroke's rim estimates the same area without the ghost.  The
 * difference between the two is the added light, which is subtracted.  */
#include "flare/patch.h"

#include "image/blur.h"
#include "image/regions.h"

#define PIXELS_A_RADIUS 16.0 /* of the brush, in the patch's planes */
#define LARGEST_SIDE 1024
#define MEDIAN_RADIUS 2
#define MARGIN 4
#define N_DIRECTIONS 12

/* Where the ghost makes up this share of the light, the texture is lost, and the interpolated
 * background replaces the pixel.  */
#define DROWNED_FROM 0.7f
#define DROWNED_TO 0.9f

struct LatPatch
{
  gint left, top, width, height; /* its offset in a copy of the picture of WIDTH by HEIGHT */
  LatPlane *added[3], *ground[3];
  LatPlane *filled; /* how far GROUND replaces the picture */
};

/* Walks from X, Y to the rim of MASK.  Returns the distance, or 0 if the picture ends first.  */
static gfloat
find_rim (const LatPlane *mask, gint x, gint y, gfloat across, gfloat down, gsize *found)
{
  for (gint distance = 1;; distance += 1 + distance / 16)
    {
      const gint u = x + (gint) lroundf (across * (gfloat) distance),
                 v = y + (gint) lroundf (down * (gfloat) distance);

      if (u < 0 || v < 0 || u >= mask->width || v >= mask->height)
        return 0;
      *found = (gsize) v * mask->width + u;
      if (mask->data[*found] == 0)
        return (gfloat) distance;
    }
}

/* Sets GROUND at X, Y by interpolating between the rim's pixels, along lines in several directions.
 * A line whose two ends agree gets the most weight, so that a horizon continues through the
 * patch.  */
static void
interpolate_pixel (LatPlane *const smooth[3], const LatPlane *mask, gint x, gint y,
                   LatPlane *ground[3])
{
  gfloat sums[3] = { 0 }, total = 0;

  for (gint k = 0; k < N_DIRECTIONS; k++)
    {
      const gfloat angle = (gfloat) G_PI * (gfloat) k / N_DIRECTIONS;
      gsize ends[2] = { 0 };
      const gfloat ahead = find_rim (mask, x, y, cosf (angle), sinf (angle), &ends[0]),
                   behind = find_rim (mask, x, y, -cosf (angle), -sinf (angle), &ends[1]);
      gfloat disagreement = ahead > 0 && behind > 0 ? 0.1f : 1;

      if (ahead + behind == 0)
        continue;
      for (gint c = 0; c < 3 && ahead > 0 && behind > 0; c++)
        disagreement += fabsf (smooth[c]->data[ends[0]] - smooth[c]->data[ends[1]])
                        / lat_max (smooth[c]->data[ends[0]] + smooth[c]->data[ends[1]], LAT_TINY);

      const gfloat weight = 1 / (lat_square (lat_square (disagreement)) * (ahead + behind)),
                   share
                   = ahead > 0 && behind > 0 ? ahead / (ahead + behind) : (gfloat) (ahead == 0);

      for (gint c = 0; c < 3; c++)
        sums[c] += weight * lat_mix (smooth[c]->data[ends[0]], smooth[c]->data[ends[1]], share);
      total += weight;
    }
  for (gint c = 0; c < 3 && total > 0; c++)
    lat_plane_row (ground[c], y)[x] = sums[c] / total;
}

static void
estimate (LatPatch *self, const LatPicture *copy, const LatPlane *mask, gfloat white)
{
  LatPlane *smooth[3];

  for (gint c = 0; c < 3; c++)
    {
      self->added[c] = lat_plane_new_like (mask);
      for (gint y = 0; y < mask->height; y++)
        memcpy (lat_plane_row (self->added[c], y),
                lat_plane_row (copy->rgb[c], self->top + y) + self->left,
                mask->width * sizeof (gfloat));
      smooth[c] = lat_median_filter (self->added[c], MEDIAN_RADIUS);
      self->ground[c] = lat_plane_copy (smooth[c]);
    }
  for (gint y = 0; y < mask->height; y++)
    for (gint x = 0; x < mask->width; x++)
      if (lat_plane_at (mask, x, y) > 0)
        interpolate_pixel (smooth, mask, x, y, self->ground);
  self->filled = lat_plane_new_filled (mask->width, mask->height, 0);
  for (gint c = 0; c < 3; c++)
    {
      LAT_EACH (i, mask)
        {
          const gfloat light = smooth[c]->data[i],
                       added = lat_max (light - self->ground[c]->data[i], 0);
          const gboolean burnt = light > 0.97f * white && light < 1.01f * white;

          self->added[c]->data[i] = mask->data[i] * added;
          self->filled->data[i] = lat_max (
              self->filled->data[i],
              burnt ? 1
                    : lat_smoothstep (DROWNED_FROM, DROWNED_TO, added / lat_max (light, LAT_TINY)));
        }
      lat_plane_free (smooth[c]);
    }
  /* The median rounds a ghost's corners, which the fill must cover too.  */
  lat_plane_replace (&self->filled, lat_dilate (self->filled, MEDIAN_RADIUS));
  lat_plane_replace (&self->filled, lat_box_blur (self->filled, 1));
  lat_plane_replace (&self->filled, lat_plane_product (self->filled, mask));
}

static LatPatch *
patch_of (const GArray *region, const LatPlane *paint, const LatPicture *copy, gfloat white)
{
  LatPatch *self = g_new (LatPatch, 1);
  gint right = 0, bottom = 0;

  *self = (LatPatch){
    .left = paint->width, .top = paint->height, .width = paint->width, .height = paint->height
  };
  for (guint k = 0; k < region->len; k++)
    {
      const div_t place = div (g_array_index (region, gint, k), paint->width);

      self->left = MIN (self->left, MAX (place.rem - MARGIN, 0));
      self->top = MIN (self->top, MAX (place.quot - MARGIN, 0));
      right = MAX (right, MIN (place.rem + MARGIN + 1, paint->width));
      bottom = MAX (bottom, MIN (place.quot + MARGIN + 1, paint->height));
    }

  g_autoptr (LatPlane) mask = lat_plane_new_filled (right - self->left, bottom - self->top, 0);

  for (guint k = 0; k < region->len; k++)
    {
      const div_t place = div (g_array_index (region, gint, k), paint->width);

      lat_plane_row (mask, place.quot - self->top)[place.rem - self->left]
          = lat_plane_at (paint, place.rem, place.quot);
    }
  estimate (self, copy, mask, white);
  return self;
}

static void
free_patch (gpointer data)
{
  LatPatch *patch = data;

  for (gint c = 0; c < 3; c++)
    {
      lat_plane_free (patch->added[c]);
      lat_plane_free (patch->ground[c]);
    }
  lat_plane_free (patch->filled);
  g_free (patch);
}

GPtrArray *
lat_patches_new (LatPicture *picture, const GArray *strokes, gfloat white)
{
  GPtrArray *patches = g_ptr_array_new_with_free_func (free_patch);
  gdouble radius = 1;

  if (strokes->len == 0)
    return patches;
  for (guint k = 0; k < strokes->len; k++)
    radius = fmin (radius, g_array_index (strokes, LatStroke, k).radius);

  /* A picture caches every reduced copy, so choose among only a few sizes.  */
  const gint halvings = (gint) CLAMP (round (log2 (LARGEST_SIDE * radius / PIXELS_A_RADIUS)), 0, 3);
  const LatPicture *copy = lat_picture_within (picture, LARGEST_SIDE >> halvings);
  g_autoptr (LatPlane) paint = lat_plane_new_filled (copy->source.width, copy->source.height, 0);

  lat_strokes_paint (strokes, 1, paint, 0, (gfloat) paint->width, (gfloat) paint->height);

  g_autoptr (LatPlane) left_over = lat_plane_copy (paint);

  lat_plane_threshold (left_over, 0);
  LAT_EACH (i, left_over)
    if (left_over->data[i] > 0)
      {
        g_autoptr (GArray) region = lat_take_region (left_over, (gint) i);

        g_ptr_array_add (patches, patch_of (region, paint, copy, white));
      }
  return patches;
}

void
lat_patch_apply (const LatPatch *patch, gfloat amount, LatSpan *span)
{
  const gfloat scale = (gfloat) patch->width / (gfloat) span->width,
               y = ((gfloat) span->y + 0.5f) * (gfloat) patch->height / (gfloat) span->height - 0.5f
                   - (gfloat) patch->top;

  for (gint i = 0; y > -1 && y < (gfloat) patch->filled->height && i < span->count; i++)
    {
      const gfloat x = ((gfloat) (span->x + i) + 0.5f) * scale - 0.5f - (gfloat) patch->left;

      for (gint c = 0; x > -1 && x < (gfloat) patch->filled->width && c < 3; c++)
        {
          /* An edge that the median missed must not turn black.  */
          const gfloat light = span->rgb[c][i], ground = lat_plane_sample (patch->ground[c], x, y),
                       without = lat_max (light - lat_plane_sample (patch->added[c], x, y),
                                          lat_min (light, ground / 2));

          span->rgb[c][i] = lat_mix (
              light, lat_mix (without, ground, lat_plane_sample (patch->filled, x, y)), amount);
        }
    }
}
