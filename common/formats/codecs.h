/* What the formats share among themselves.  */
#pragma once

#include "formats/formats.h"
#include "image/stream.h"

typedef gboolean LatWriter (const LatSource *source, LatDraft *draft, const LatExport *how,
                            const LatProgress *progress, GError **error);

LatWriter lat_jpeg_write, lat_png_write, lat_tiff_write, lat_exr_write, lat_radiance_write,
    lat_logluv_write, lat_pfm_write;

gboolean lat_tiff_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_exr_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_png_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

/* INPUT with every colour multiplied by a matrix.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  gfloat matrix[9];
} LatConverted;

LatConverted lat_converted (const LatSource *input, const Babl *space);
LatConverted lat_converted_to_xyz (const LatSource *input);

/* Turns a picture of CIE XYZ values into sRGB, or into Rec. 2020 if sRGB cannot hold them.  */
void lat_picture_from_xyz (LatPicture *picture);
