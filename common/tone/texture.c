/* Texture is raised only where it stands clear of the noise, and never across an edge.  */
#include "tone/texture.h"

#include "image/blur.h"
#include "image/resize.h"

#define BLURS_A_SIDE 400.0 /* the long side over the sigma that defines texture */
#define QUIET_PERCENT 5    /* so much of any picture is taken to show noise alone */
#define CLEAR_OF_NOISE 4   /* times its energy */
#define EDGE_ENERGY 0.25f  /* half a stop, squared: more is an edge, and would gain a halo */
#define USUAL_NOISE_STOPS (-10)
#define CELL 4

LAT_VECTORISED static void
add_texture (const LatModel *model G_GNUC_UNUSED, LatMapRows maps, gfloat *restrict stops,
             gint count)
{
  for (gint i = 0; i < count; i++)
    stops[i] += maps[0][i];
}

/* Turns SMOOTH into the texture, and STOPS into its energy.  */
LAT_VECTORISED static void
separate (LatPlane *stops, LatPlane *smooth, gfloat black)
{
  gfloat *restrict own = stops->data, *restrict level = smooth->data;

  LAT_EACH (i, stops)
    {
      const gfloat difference = own[i] - level[i];

      own[i] = lat_square (difference);
      level[i] = difference * lat_smoothstep (black + 1, black + 3, level[i]);
    }
}

void
lat_model_add_texture (LatModel *model, const LatScene *scene, gfloat amount)
{
  g_autoptr (LatPlane) stops = lat_scene_finer_stops (scene, LAT_PROXY_SIDE);
  const gdouble sigma = MAX (stops->width, stops->height) / BLURS_A_SIDE;
  const gfloat black = lat_scene_black (scene);
  LatPlane *texture = lat_gaussian_blur (stops, sigma);

  separate (stops, texture, black);

  g_autoptr (LatPlane) energy
      = lat_resize (stops, (stops->width + CELL - 1) / CELL, (stops->height + CELL - 1) / CELL);
  lat_plane_replace (&energy, lat_gaussian_blur (energy, sigma / 3));

  /* Each picture of a series has noise of its own, so this is never pinned.  */
  const gfloat noise = scene->meter->automatic
                           ? lat_plane_percentile (energy, NULL, QUIET_PERCENT) + LAT_TINY
                           : exp2f (USUAL_NOISE_STOPS);
  LAT_EACH (i, energy)
    energy->data[i] = amount
                      * lat_smoothstep (noise, CLEAR_OF_NOISE * noise + 1e-6f, energy->data[i])
                      / (1 + lat_square (energy->data[i] / EDGE_ENERGY));
  lat_plane_replace (&energy, lat_resize (energy, stops->width, stops->height));
  LAT_EACH (i, stops)
    texture->data[i] *= energy->data[i];
  model->maps[0] = texture;
  model->shade = add_texture;
}
