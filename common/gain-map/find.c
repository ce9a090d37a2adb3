/* Finding the gain map among the pictures, depth maps and films that a JPEG file may hold.  */
#include "gain-map/container.h"

#define MP_ENTRIES_TAG 0xb002
#define TAG_BYTES 12
#define ENTRY_BYTES 16
#define MOST_PICTURES 8
#define BRANDS_BYTES 64
#define BOXES_BYTES 65536

/* The number in the COUNT bytes at AT, in a multi-picture index of either byte order.  0 if they
 * lie outside it.  */
static gsize
number_at (LatSlice index, gsize at, gsize count)
{
  gsize number = 0;

  for (gsize i = 0; at + count <= index.size && i < count; i++)
    number = number << 8 | index.data[index.data[0] == 'M' ? at + i : at + count - 1 - i];
  return number;
}

/* Fills STARTS with the offsets in FILE of the pictures after the first, and returns their count.
 */
static gint
read_index (LatSlice file, gsize *starts)
{
  const LatSlice index = lat_jpeg_segment (file, LAT_JPEG_APP2, LAT_MPF_SIGNATURE);
  const gsize directory = number_at (index, 4, 4);
  gint count = 0;

  for (gsize k = 0; k < number_at (index, directory, 2); k++)
    {
      const gsize tag = directory + 2 + TAG_BYTES * k;

      for (gsize at = ENTRY_BYTES; number_at (index, tag, 2) == MP_ENTRIES_TAG
                                   && at < number_at (index, tag + 4, 4) && count < MOST_PICTURES;
           at += ENTRY_BYTES)
        starts[count++] = (gsize) (index.data - file.data)
                          + number_at (index, number_at (index, tag + 8, 4) + at + 8, 4);
    }
  return count;
}

static gboolean
claims_a_map (LatSlice file)
{
  const LatSlice xmp = lat_jpeg_segment (file, LAT_JPEG_APP1, LAT_XMP_SIGNATURE);

  return lat_jpeg_segment (file, LAT_JPEG_APP2, LAT_ISO_SIGNATURE).data
         || (xmp.data
             && g_strstr_len ((const gchar *) xmp.data, (gssize) xmp.size, LAT_HDRGM_NAMESPACE));
}

/* Whether FILE has a kind of gain map that is not supported.  A HEIF file names it near its start:
 * Apple's as an auxiliary picture, and ISO's as a brand.  Apple's JPEGs name it in the map's own
 * XMP.  */
static gboolean
has_foreign_map (LatSlice file)
{
  static const gchar apples[] = "urn:com:apple:photo:2020:aux:hdrgainmap";
  const gchar *data = (const gchar *) file.data;

  if (file.size > BRANDS_BYTES && memcmp (data + 4, "ftyp", 4) == 0)
    return lat_find_bytes (data, BRANDS_BYTES, "tmap", 4)
           || lat_find_bytes (data, MIN (file.size, BOXES_BYTES), apples, strlen (apples));
  return lat_jpeg_segment (file, LAT_JPEG_APP2, LAT_MPF_SIGNATURE).data
         && lat_find_bytes (data, file.size, apples, strlen (apples));
}

static const gchar *
try_at (LatSlice file, gsize start, LatSlice *map, LatGainScale *scale)
{
  if (start == 0 || start >= file.size)
    return "";
  *map = (LatSlice){ file.data + start, file.size - start };
  return lat_gain_scale_read (*map, scale);
}

const gchar *
lat_gain_map_find (LatSlice file, LatSlice *map, LatGainScale *scale)
{
  gsize starts[MOST_PICTURES];
  const gint count = read_index (file, starts);
  const gchar *cause = "";

  for (gint k = 0; k < count && cause && !*cause; k++)
    cause = try_at (file, starts[k], map, scale);
  if (cause && !*cause && has_foreign_map (file))
    return _ ("it is Apple's own kind, or lies in a HEIF file, and these are not read");
  if (!cause || *cause || !claims_a_map (file))
    return cause;

  /* An editor that rewrote the tags may have left the index wrong.  The map usually follows the
   * first picture directly.  */
  cause = try_at (file, lat_jpeg_length (file), map, scale);
  return cause && !*cause ? _ ("it is missing from the file") : cause;
}
