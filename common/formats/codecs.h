/* What the formats share among themselves.  */
#pragma once

#include "formats/raster.h"
#include "image/stream.h"

typedef gboolean LatWriter (const LatSource *source, LatDraft *draft, const LatExport *how,
                            const LatProgress *progress, GError **error);

LatWriter lat_jpeg_write, lat_png_write, lat_tiff_write, lat_exr_write, lat_radiance_write,
    lat_logluv_write, lat_pfm_write;

gboolean lat_tiff_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_exr_header (const gchar *path, LatHeader *header, GError **error);
gboolean lat_png_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

gboolean lat_heif_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error);

typedef LatPicture *LatReader (const gchar *path, LatStorage *storage, GError **error);

LatReader lat_png_load, lat_tiff_load, lat_exr_load, lat_heif_load;

/* With a HEADER, it only fills that in and returns NULL.  */
LatPicture *lat_pfm_parse (GBytes *bytes, const gchar *name, LatHeader *header, GError **error);

/* Its Exif block, from the TIFF header on; or NULL.  */
GBytes *lat_heif_exif (GBytes *bytes);

#define LAT_EXR_MARK "latitudeFrames"

gchar *lat_exr_mark (const gchar *path);

/* INPUT with every colour multiplied by a matrix.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  gfloat matrix[9];
} LatConverted;

LatConverted lat_converted (const LatSource *input, const Babl *space);

/* With a white of equal energy, as Radiance and libtiff have it.  */
LatConverted lat_converted_to_xyz (const LatSource *input);

/* Turns a picture of CIE XYZ values into sRGB, or into Rec. 2020 if sRGB cannot hold them.  Its
 * white is of equal energy, or else D65.  */
void lat_picture_from_xyz (LatPicture *picture, gboolean equal_energy);
