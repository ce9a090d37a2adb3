/* The gain-map JPEG (Ultra HDR 1.1, ISO 21496-1): a second JPEG behind the picture says how much
 * brighter each place is on an HDR screen.  */
#pragma once

#include "image/picture.h"

#include "base/files.h"
#include "image/plane.h"

/* The signatures that start these segments, each followed by a zero byte.  */
#define LAT_XMP_SIGNATURE "http://ns.adobe.com/xap/1.0/"
#define LAT_ISO_SIGNATURE "urn:iso:std:iso:ts:21496:-1"
#define LAT_MPF_SIGNATURE "MPF"
#define LAT_ISO_IN_PICTURES_SPACE 0x40 /* a flag */

#define LAT_HDRGM_NAMESPACE "http://ns.adobe.com/hdr-gain-map/1.0/"

enum
{
  LAT_JPEG_BASELINE_FRAME = 0xc0,
  LAT_JPEG_START = 0xd8,
  LAT_JPEG_END,
  LAT_JPEG_SCAN,
  LAT_JPEG_APP0 = 0xe0,
  LAT_JPEG_APP1,
  LAT_JPEG_APP2
};

/* segments.c: a range of bytes that belongs to someone else.  */
typedef struct
{
  const guint8 *data;
  gsize size;
} LatSlice;

/* The payload, after its SIGNATURE, of the first such segment of JPEG.  Its data is NULL if there
 * is none.  */
LatSlice lat_jpeg_segment (LatSlice jpeg, guint8 marker, const gchar *signature);

/* The offset of the first segment that is not an APPn; 0 if the data is not a JPEG.  */
gsize lat_jpeg_metadata_end (LatSlice jpeg);

/* The offset past its end marker; 0 if there is none.  */
gsize lat_jpeg_length (LatSlice jpeg);

/* What a map's codes stand for.  MIN and MAX are in stops.  */
typedef struct
{
  gdouble min[3], max[3], gamma[3], offset_sdr[3], offset_hdr[3];
  gboolean in_own_space; /* they apply in the primaries of the map's profile, not the picture's */

} LatGainScale;

/* scale.c: fills in SCALE from the metadata of the map's own JPEG.  Returns NULL on success, an
 * empty string if MAP is not a gain map, and otherwise the cause of the failure.  */
const gchar *lat_gain_scale_read (LatSlice map, LatGainScale *scale);

/* find.c: sets MAP to the gain map's JPEG inside FILE, and fills in SCALE.  It returns the same
 * values as lat_gain_scale_read().  */
const gchar *lat_gain_map_find (LatSlice file, LatSlice *map, LatGainScale *scale);

/* attach.c: appends the gain map STOPS to the JPEG in DRAFT.  This writes byte offsets, so nothing
 * may change the file afterwards.  */
gboolean lat_gain_map_attach (const LatDraft *draft, const LatPicture *stops, GError **error);
