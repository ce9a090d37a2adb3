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
          .whole = { frame->width, frame->height },
          .shading = frame->shading };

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

/* A RAW file's own corrections outrank a profile.  */
static gboolean
find_profile (const LatFrame *frame, LatCorrection wanted, LatLensProfile *profile, GString *notes)
{
  const gboolean corrected = frame->has_lens || frame->shading.present;

  if (wanted == LAT_CORRECT_NEVER || frame->has_lens
      || (wanted == LAT_CORRECT_RAW && (!frame->is_raw || corrected)))
    return FALSE;
  if (lat_find_lens_profile (frame, profile))
    return TRUE;
  if (frame->tags.lens)
    lat_note (
        notes,
        _ ("Lensfun has no profile for the lens '%s' on this camera, so it was not corrected."),
        frame->tags.lens);
  else if (wanted == LAT_CORRECT_ALWAYS)
    lat_note (notes, "%s", _ ("The frames do not name their lens, so it was not corrected."));
  return FALSE;
}

static void
frame_shading (LatCanvas *canvas, const LatFraming *framing)
{
  const LatShading own = canvas->shading;
  const gfloat width = (gfloat) canvas->whole[0], height = (gfloat) canvas->whole[1],
               last = LAT_SHADING_SIDE - 1;

  canvas->shading.present |= framing->has_profile;
  for (gint row = 0; row < LAT_SHADING_SIDE; row++)
    for (gint column = 0; column < LAT_SHADING_SIDE; column++)
      {
        gfloat x = width * (gfloat) column / last - 0.5f, y = height * (gfloat) row / last - 0.5f;

        lat_framing_map (framing, &x, &y, 1);

        const gfloat radius
            = hypotf (x - framing->centre[0], y - framing->centre[1]) / framing->radius;
        for (gint c = 0; c < 3; c++)
          canvas->shading.gains[c][row][column]
              = own.present || !framing->has_profile
                    ? lat_shading_at (&own, c, (x + 0.5f) / width, (y + 0.5f) / height)
                    : lat_lookup (framing->profile.gain, LAT_PROFILE_POINTS,
                                  radius * (LAT_PROFILE_POINTS - 1) / LAT_PROFILE_REACH);
      }
}

void
lat_canvas_straighten (LatCanvas *canvas, LatShot *shots, gint n_shots, const LatFrame *tagged,
                       const LatMergeSettings *options, LatFraming *framing, GString *notes)
{
  const LatLens plain = lat_perfect_lens (canvas->whole[0], canvas->whole[1]);
  gint area[] = { canvas->left, canvas->top, canvas->width, canvas->height };

  *framing = (LatFraming){ .centre = { (gfloat) plain.centre[0], (gfloat) plain.centre[1] },
                           .radius = (gfloat) plain.radius };
  framing->has_profile
      = canvas->overlap == 0 && find_profile (tagged, options->lens, &framing->profile, notes);
  if (!framing->has_profile && options->angle == 0 && options->verticals == 0)
    return;
  lat_framing_fit (framing, options->angle, options->verticals, area);
  canvas->left = area[0];
  canvas->top = area[1];
  canvas->width = area[2];
  canvas->height = area[3];
  frame_shading (canvas, framing);
  for (gint j = 0; j < n_shots; j++)
    lat_shot_frame (&shots[j], framing);
}

void
lat_canvas_crop (LatCanvas *canvas, const gdouble shares[4])
{
  gint *const starts[] = { &canvas->left, &canvas->top }, *const lengths[]
                                                          = { &canvas->width, &canvas->height };

  for (gint axis = 0; axis < 2; axis++)
    {
      const gint length = *lengths[axis],
                 from = MIN ((gint) round (shares[axis] * length), length - 1);

      *starts[axis] += from;
      *lengths[axis] = MAX ((gint) round (shares[2 + axis] * length) - from, 1);
    }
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

  lat_shading_apply (&canvas->shading, x, y, canvas->whole[0], canvas->whole[1], span);
  if (!canvas->has_matrix)
    return;
  lat_space_luminance (canvas->space, weights);
  lat_span_transform (span, canvas->matrix);
  lat_span_fit_gamut (span, weights, 0, G_MAXFLOAT);
}
