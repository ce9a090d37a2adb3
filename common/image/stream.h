/* Streams pictures to and from files and GEGL buffers in strips.  One strip is computed while the
 * previous one is being written.  */
#pragma once

#include "image/picture.h"

#include <gegl.h>

/* GIMP's tile height.  */
#define LAT_STRIP_ROWS 128

typedef enum
{
  LAT_PACK_FLOAT, /* linear light */
  LAT_PACK_U8,    /* on the sRGB curve */
  LAT_PACK_U16
} LatPacking;

/* Interleaves SPAN into PIXELS, with N_CHANNELS of 3, or 4 for alpha.  */
void lat_span_pack (const LatSpan *span, LatPacking packing, gint n_channels, gpointer pixels);

typedef gboolean (*LatSink) (gpointer data, gpointer pixels, gint y, gint n_rows, GError **error);

/* Renders SOURCE from the top, as RGB or with WITH_ALPHA as RGBA.  SINK gets each strip on the
 * calling thread, and may change it.  */
gboolean lat_stream (const LatSource *source, LatPacking packing, gboolean with_alpha, LatSink sink,
                     gpointer data, const LatProgress *progress, GError **error);

/* The colour space of a buffer's numbers.  GIMP 2.10 labels every buffer as sRGB, so the caller
 * must state it.  */
typedef struct
{
  const Babl *space; /* the primaries of the pixels */
  const Babl *label; /* the space that the buffer claims */
  const Babl *curve; /* the space whose curve encodes them, or NULL if babl may be trusted */
} LatEncoding;

/* Both access BUFFER only on the calling thread.  A picture that is read has passed through
 * lat_picture_sanitise(), and is transparent outside the buffer.  */
LatPicture *lat_picture_from_buffer (GeglBuffer *buffer, const GeglRectangle *area,
                                     const LatEncoding *encoding, const LatProgress *progress,
                                     GError **error);
gboolean lat_stream_to_buffer (const LatSource *source, GeglBuffer *buffer, gint x, gint y,
                               const LatEncoding *encoding, const LatProgress *progress,
                               GError **error);
