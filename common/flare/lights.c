#include "flare/lights.h"

#include "base/numeric.h"
#include "image/blur.h"
#include "image/regions.h"

#define SIDE 320
#define LEAST_HDR_PEAK 1.1f /* a profile or sharpening can lift an ordinary white this far */
#define WHITE_PERCENT 98    /* in a merge, a light is brighter than this much of the picture */
#define WHITE_CODE 0.92f
#define LEAST_STRENGTH 8 /* in whites */
#define MOST_LIGHTS 6
#define MOST_TRIED 40

/* A white region counts as a light only if it has a halo: a low percentile of the ring near it must
 * exceed that of a distant ring.  */
#define HALO_PERCENT 20
#define LEAST_HALO 0.1f

static gfloat
find_white (LatPicture *picture)
{

  const gfloat grey = picture->facts.grey > 0 ? picture->facts.grey
                                              : lat_picture_luminance_percentile (picture, 50);

  return lat_max3 (grey / LAT_MIDDLE_GREY,
                   2 * lat_picture_luminance_percentile (picture, WHITE_PERCENT), 1e-12f);
}

/* A low percentile of PLANE in the ring from FROM to TO pixels round X, Y; 0 if that is outside. */
static gfloat
ring_floor (const LatPlane *plane, gfloat x, gfloat y, gfloat from, gfloat to)
{
  enum
  {
    N_SAMPLES = 512
  };
  const gfloat golden_angle = 2.399963f;
  gfloat values[N_SAMPLES];
  gsize count = 0;

  for (gint k = 0; k < N_SAMPLES; k++)
    {
      const gfloat radius = lat_mix (from, to, (gfloat) k / N_SAMPLES),
                   u = x + radius * cosf (golden_angle * (gfloat) k),
                   v = y + radius * sinf (golden_angle * (gfloat) k);

      if (u >= 0 && v >= 0 && u < (gfloat) plane->width && v < (gfloat) plane->height)
        values[count++] = lat_plane_at (plane, (gint) u, (gint) v);
    }
  return lat_select (values, count, HALO_PERCENT);
}

/* Each pixel's distance from the nearest one outside MASK, by two chamfer passes.  */
static LatPlane *
depth_in (const LatPlane *mask)
{
  LatPlane *depth = lat_plane_copy (mask);
  const gint count = (gint) lat_plane_size (mask);

  lat_plane_scale (depth, SIDE / 4.0f, 0);
  for (gint way = 1; way >= -1; way -= 2)
    for (gint n = 0; n < count; n++)
      {
        const gint i = way > 0 ? n : count - 1 - n, x = i % mask->width, y = i / mask->width;

        if (depth->data[i] > 0)
          depth->data[i] = lat_min3 (
              depth->data[i],
              1 + lat_min (lat_plane_at (depth, x - way, y), lat_plane_at (depth, x, y - way)),
              (gfloat) G_SQRT2
                  + lat_min (lat_plane_at (depth, x - 1, y - way),
                             lat_plane_at (depth, x + 1, y - way)));
      }
  return depth;
}

/* The middle of the deepest part of REGION.  */
static LatMark
light_of (const GArray *region, const LatPlane *depth, gfloat deepest)
{
  gfloat x = 0, y = 0, count = 0;

  for (guint k = 0; k < region->len; k++)
    {
      const div_t place = div (g_array_index (region, gint, k), depth->width);

      if (lat_plane_at (depth, place.rem, place.quot) > 0.8f * deepest)
        {
          x += (gfloat) place.rem;
          y += (gfloat) place.quot;
          count++;
        }
    }
  return (LatMark){ .kind = LAT_MARK_LIGHT,
                    .x = (x / count + 0.5f) / (gfloat) depth->width,
                    .y = (y / count + 0.5f) / (gfloat) depth->height,
                    .radius = deepest / (gfloat) MAX (depth->width, depth->height) };
}

static gboolean
has_halo (const LatPlane *brightness, const LatMark *light, gfloat radius)
{
  const gfloat x = light->x * (gfloat) brightness->width,
               y = light->y * (gfloat) brightness->height;

  return ring_floor (brightness, x, y, 1.5f * radius, 2.5f * radius)
         > ring_floor (brightness, x, y, 6 * radius, 10 * radius) + LEAST_HALO;
}

LatPlane *
lat_lights_brightness (const LatLights *lights)
{
  LatPlane *brightness
      = lat_plane_new_filled (lights->strength->width, lights->strength->height, 0);

  for (gint c = 0; c < 3; c++)
    lat_plane_add (brightness, 1 / 3.0f, lights->codes[c]);
  return brightness;
}

/* Whether REGION is too weak to cause flare.  Only an HDR picture shows that.  */
static gboolean
is_feeble (const LatLights *self, const GArray *region, const LatPlane *luminance)
{
  gfloat peak = 0;

  for (guint k = 0; k < region->len; k++)
    peak = lat_max (peak, luminance->data[g_array_index (region, gint, k)]);
  return self->is_hdr && peak < LEAST_STRENGTH * self->white;
}

/* Examines the white regions, the thickest first, and adds those that are lights.  */
static void
choose_lights (LatLights *self, const LatPlane *luminance, const GArray *marks)
{
  g_autoptr (LatPlane) brightness = lat_lights_brightness (self);
  const gfloat aspect = (gfloat) luminance->width / (gfloat) luminance->height;

  g_autoptr (LatPlane) mask = lat_plane_copy (brightness);

  lat_plane_threshold (mask, WHITE_CODE);

  g_autoptr (LatPlane) depth = depth_in (mask);

  for (gint tried = 0; tried < MOST_TRIED; tried++)
    {
      gsize seed = 0;

      LAT_EACH (i, mask)
        if (mask->data[i] * depth->data[i] > mask->data[seed] * depth->data[seed])
          seed = i;
      if (mask->data[seed] == 0)
        break;

      g_autoptr (GArray) region = lat_take_region (mask, (gint) seed);
      LatMark light = light_of (region, depth, depth->data[seed]);

      if (!lat_marks_touch (marks, LAT_MARK_ADD, &light, aspect)
          && (self->lights->len >= MOST_LIGHTS || !has_halo (brightness, &light, depth->data[seed])
              || is_feeble (self, region, luminance)))
        continue;
      light.spared = lat_marks_touch (marks, LAT_MARK_SPARE, &light, aspect);
      g_array_append_val (self->lights, light);
      for (guint k = 0; !light.spared && k < region->len; k++)
        {
          const gint i = g_array_index (region, gint, k);

          self->strength->data[i] = lat_max (luminance->data[i] / self->white, 1);
        }
    }
}

LatLights
lat_find_lights (LatPicture *picture, const GArray *marks)
{
  const LatPicture *small = lat_picture_within (picture, SIDE);
  g_autoptr (LatPlane) luminance = lat_picture_luminance (small);
  const gboolean is_hdr = lat_picture_luminance_percentile (picture, 100) > LEAST_HDR_PEAK;
  LatLights self = { .is_hdr = is_hdr,
                     .white = is_hdr ? find_white (picture) : 1,
                     .strength = lat_plane_new_filled (luminance->width, luminance->height, 0),
                     .lights = g_array_new (FALSE, FALSE, sizeof (LatMark)) };

  for (gint c = 0; c < 3; c++)
    {
      self.codes[c] = lat_plane_new_like (luminance);
      LAT_EACH (i, luminance)
        self.codes[c]->data[i] = lat_flare_code (lat_min (small->rgb[c]->data[i] / self.white, 1)
                                                 * (small->alpha ? small->alpha->data[i] : 1));
    }
  choose_lights (&self, luminance, marks);
  return self;
}

void
lat_lights_clear (LatLights *lights)
{
  for (gint c = 0; c < 3; c++)
    lat_plane_free (lights->codes[c]);
  lat_plane_free (lights->strength);
  g_array_unref (lights->lights);
}

gboolean
lat_lights_is_white (const LatLights *lights, gfloat x, gfloat y)
{
  gfloat sum = 0;

  for (gint c = 0; c < 3; c++)
    sum += lat_plane_at (lights->codes[c], (gint) (x * (gfloat) lights->strength->width),
                         (gint) (y * (gfloat) lights->strength->height));
  return sum / 3 > WHITE_CODE;
}
