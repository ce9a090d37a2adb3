/* Khan, Akyuz and Reinhard, "Ghost Removal in High Dynamic Range Images", 2006.  A pixel is
 * background to the degree that it resembles its neighbours in all frames.  Colour is log2 RGB
 * here, not the paper's Lab, and the kernel's spatial part is left out: over eight neighbours
 * it is nearly constant.  */
#include "merge/ghosts/methods.h"
#include "merge/response/weights.h"

#include "base/parallel.h"
#include "image/resize.h"

#define DENSITY_SIDE 512
#define BANDWIDTH_STOPS 0.25f

typedef struct
{
  LatPlane *colour[3], *hat, *weight, *density;
} Layer;

typedef struct
{
  Layer layers[LAT_MAX_FRAMES];
  gint n_layers;
} Stack;

LAT_VECTORISED static void
add_neighbours (const Layer *own, const Layer *other, gint y, gint dx, gint dy,
                gfloat *restrict sums, gfloat *restrict totals)
{
  const gint width = own->hat->width, row = y * width, other_row = (y + dy) * width + dx;

  for (gint x = MAX (-dx, 0); x < width - MAX (dx, 0); x++)
    {
      const gfloat weight = other->weight->data[other_row + x];
      gfloat squares = 0;

      for (gint c = 0; c < 3; c++)
        squares
            += lat_square (own->colour[c]->data[row + x] - other->colour[c]->data[other_row + x]);
      sums[x] += weight * lat_bell (sqrtf (squares));
      totals[x] += weight;
    }
}

static void
estimate_row (gpointer data, gint y)
{
  const Stack *stack = data;
  const gint width = stack->layers[0].hat->width, height = stack->layers[0].hat->height;

  for (gint j = 0; j < stack->n_layers; j++)
    {
      g_autofree gfloat *sums = g_new0 (gfloat, width), *totals = g_new0 (gfloat, width);

      for (gint k = 0; k < stack->n_layers; k++)
        for (gint dy = y > 0 ? -1 : 0; dy <= (y + 1 < height); dy++)
          for (gint dx = -1; dx <= 1; dx++)
            if (dx || dy)
              add_neighbours (&stack->layers[j], &stack->layers[k], y, dx, dy, sums, totals);
      for (gint x = 0; x < width; x++)
        lat_plane_row (stack->layers[j].density, y)[x] = (sums[x] + 1e-12f) / (totals[x] + 1e-12f);
    }
}

static Layer
layer_of (const LatShot *shot, gfloat sensitivity)
{
  gint width = shot->peak->width, height = shot->peak->height;
  g_autoptr (LatPlane) hat = lat_plane_new_like (shot->peak);
  Layer layer;

  lat_limit_size (&width, &height, DENSITY_SIDE);
  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) light = lat_shot_light (shot, c);

      layer.colour[c] = lat_resize (light, width, height);
      LAT_EACH (i, layer.colour[c])
        layer.colour[c]->data[i]
            = lat_log2 (layer.colour[c]->data[i] + 1e-4f) * sensitivity / BANDWIDTH_STOPS;
    }
  LAT_EACH (i, hat)
    hat->data[i] = shot->cover->data[i] * lat_weight (LAT_WEIGHTS_HAT, NULL, shot->peak->data[i])
                   * lat_unclipped (shot->peak->data[i], shot->white);
  layer.hat = lat_resize (hat, width, height);
  layer.weight = lat_plane_copy (layer.hat);
  layer.density = lat_plane_new_like (layer.hat);
  return layer;
}

void
lat_ghosts_by_density (LatShot *shots, gint n_shots, gint n_rounds, gfloat sensitivity)
{
  g_autofree Stack *stack = g_new0 (Stack, 1);

  for (; stack->n_layers < n_shots; stack->n_layers++)
    stack->layers[stack->n_layers] = layer_of (&shots[stack->n_layers], sensitivity);

  g_autoptr (LatPlane) best
      = lat_plane_new_filled (stack->layers[0].hat->width, stack->layers[0].hat->height, LAT_TINY);
  for (gint round = 0; round < n_rounds; round++)
    {
      lat_parallel_for (best->height, (gsize) 8 * best->width * n_shots, estimate_row, stack);
      for (Layer *layer = stack->layers; layer < stack->layers + n_shots; layer++)
        lat_plane_replace (&layer->weight, lat_plane_product (layer->hat, layer->density));
    }
  for (gint j = 0; j < n_shots; j++)
    LAT_EACH (i, best)
      best->data[i] = lat_max (best->data[i], stack->layers[j].density->data[i]);
  for (gint j = 0; j < n_shots; j++)
    {
      Layer *layer = &stack->layers[j];

      LAT_EACH (i, best)
        layer->density->data[i] /= best->data[i];
      shots[j].ghost_mask
          = lat_resize (layer->density, shots[j].peak->width, shots[j].peak->height);
      for (gint c = 0; c < 3; c++)
        lat_plane_free (layer->colour[c]);
      lat_plane_free (layer->hat);
      lat_plane_free (layer->weight);
      lat_plane_free (layer->density);
    }
}
