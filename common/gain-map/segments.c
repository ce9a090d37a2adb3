/* Walking a JPEG's segments, trusting none of its lengths.  */
#include "gain-map/container.h"

#define FIRST_RESTART 0xd0

static gboolean
is_jpeg (LatSlice jpeg)
{
  return jpeg.size >= 4 && jpeg.data[0] == 0xff && jpeg.data[1] == LAT_JPEG_START;
}

/* The length of the segment at AT, including its marker; 0 if there is none, or it is
 * truncated.  */
static gsize
segment_length (LatSlice jpeg, gsize at)
{
  if (at + 4 > jpeg.size || jpeg.data[at] != 0xff)
    return 0;

  const gsize length = 2 + 256 * (gsize) jpeg.data[at + 2] + jpeg.data[at + 3];
  return length >= 4 && length <= jpeg.size - at ? length : 0;
}

LatSlice
lat_jpeg_segment (LatSlice jpeg, guint8 marker, const gchar *signature)
{
  const gsize head = 4 + strlen (signature) + 1;

  for (gsize at = 2, length;
       is_jpeg (jpeg) && (length = segment_length (jpeg, at)) && jpeg.data[at + 1] != LAT_JPEG_SCAN;
       at += length)
    if (jpeg.data[at + 1] == marker && length >= head
        && memcmp (jpeg.data + at + 4, signature, head - 4) == 0)
      return (LatSlice){ jpeg.data + at + head, length - head };
  return (LatSlice){ NULL, 0 };
}

gsize
lat_jpeg_metadata_end (LatSlice jpeg)
{
  gsize at = 2;

  if (!is_jpeg (jpeg))
    return 0;
  while (segment_length (jpeg, at) && (jpeg.data[at + 1] & 0xf0) == LAT_JPEG_APP0)
    at += segment_length (jpeg, at);
  return at;
}

gsize
lat_jpeg_length (LatSlice jpeg)
{
  for (gsize at = 2; is_jpeg (jpeg) && at + 1 < jpeg.size;)
    {
      const guint8 marker = jpeg.data[at] == 0xff ? jpeg.data[at + 1] : 0;

      if (marker == LAT_JPEG_END)
        return at + 2;
      if (marker == 0 || marker == 0xff || (marker & 0xf8) == FIRST_RESTART)
        at++;
      else
        at += MAX (segment_length (jpeg, at), 1);
    }
  return 0;
}
