#include "merge/canvas.h"

LatCanvas
lat_canvas_of (const LatShot *shots, gint n_shots, gint reference, const LatFrame *as_given,
               gint overlap)
{
  const LatFrame *frame = shots[reference].frame;
  LatCanvas canvas
      = { .left = overlap,
          .width = frame->width - 2 * overlap,
          .height = frame->height,
          .overlap = overlap,
          .has_alpha = TRUE,
          .space
          = lat_space_same_primaries (as_given->space, lat_srgb ()) ? lat_srgb () : as_given->space,
          .has_matrix
          = frame->has_matrix || !lat_space_same_primaries (frame->space, as_given->space),
          .shading = frame->has_shading ? frame : NULL };

  if (frame->has_matrix)
    memcpy (canvas.matrix, frame->matrix, sizeof canvas.matrix);
  else
    lat_space_matrix (frame->space, as_given->space, canvas.matrix);
  for (gint j = 0; j < n_shots; j++)
    {
      const gint *border = shots[j].frame->border;

      canvas.has_alpha &= shots[j].frame->mask && !(border[0] | border[1] | border[2] | border[3]);
    }
  return canvas;
}

LatCanvas
lat_canvas_widened (const LatCanvas *canvas)
{
  LatCanvas wide = *canvas;

  wide.left -= canvas->overlap / 2;
  wide.width += canvas->overlap / 2 * 2;
  return wide;
}

LAT_VECTORISED void
lat_canvas_convert (const LatCanvas *canvas, gint x, gint y, LatSpan *span)
{
  gfloat weights[3];

  if (canvas->shading)
    {
      gfloat gains[3][LAT_SPAN];

      lat_frame_shading (canvas->shading, x, y, span->count, gains);
      for (gint c = 0; c < 3; c++)
        for (gint i = 0; i < span->count; i++)
          span->rgb[c][i] *= gains[c][i];
    }
  if (!canvas->has_matrix)
    return;
  lat_space_luminance (canvas->space, weights);
  lat_span_transform (span, canvas->matrix);
  lat_span_fit_gamut (span, weights, 0, G_MAXFLOAT);
}
