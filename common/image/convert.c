#include "image/convert.h"

static void
read_converted (const LatSource *source, LatSpan *span)
{
  const LatConverted *view = (const LatConverted *) source;

  view->input->read (view->input, span);
  lat_span_transform (span, view->matrix);
}

static LatConverted
with_matrix (const LatSource *input, const gfloat first[9], const gfloat then[9])
{
  LatConverted view = { *input, input, { 0 } };

  view.source.read = read_converted;
  for (gint i = 0; i < 9; i++)
    for (gint k = 0; k < 3; k++)
      view.matrix[i] += then[i - i % 3 + k] * first[3 * k + i % 3];
  return view;
}

LatConverted
lat_converted (const LatSource *input, const Babl *space)
{
  LatConverted view = { *input, input, { 0 } };

  view.source.read = read_converted;
  view.source.space = space;
  lat_space_matrix (input->space, space, view.matrix);
  return view;
}

/* What X = Y = Z = 1 would be in CHANNEL of sRGB, whose white is D65.  */
static gfloat
equal_energy_in (gsize channel)
{
  return lat_xyz_to_srgb[3 * channel] + lat_xyz_to_srgb[3 * channel + 1]
         + lat_xyz_to_srgb[3 * channel + 2];
}

LatConverted
lat_converted_to_xyz (const LatSource *input)
{
  gfloat to_srgb[9];

  lat_space_matrix (input->space, lat_srgb (), to_srgb);
  for (gint k = 0; k < 9; k++)
    to_srgb[k] *= equal_energy_in (k / 3);
  return with_matrix (input, to_srgb, lat_srgb_to_xyz);
}

/* Whether nearly all colours fit into sRGB.  The test is lenient, since a file's rounding puts pure
 * colours slightly outside.  */
static gboolean
fits_srgb (const LatPicture *xyz, const gfloat to_srgb[9])
{
  gsize n_outside = 0;

  LAT_EACH (i, xyz->rgb[0])
    {
      gfloat rgb[3] = { 0 };

      for (gint k = 0; k < 9; k++)
        rgb[k / 3] += to_srgb[k] * xyz->rgb[k % 3]->data[i];
      n_outside += lat_min3 (rgb[0], rgb[1], rgb[2]) < -0.04f * lat_max3 (rgb[0], rgb[1], rgb[2]);
    }
  return n_outside <= lat_plane_size (xyz->rgb[0]) / 1000;
}

void
lat_picture_from_xyz (LatPicture *picture, gboolean equal_energy)
{
  gfloat to_srgb[9], from_srgb[9];

  for (gint k = 0; k < 9; k++)
    to_srgb[k] = lat_xyz_to_srgb[k] / (equal_energy ? equal_energy_in (k / 3) : 1);

  const Babl *space = fits_srgb (picture, to_srgb) ? lat_srgb () : babl_space ("Rec2020");
  lat_space_matrix (lat_srgb (), space, from_srgb);

  const LatConverted view = with_matrix (&picture->source, to_srgb, from_srgb);
  lat_picture_overwrite (picture, &view.source);
  picture->source.space = space;
}
