/* Appends a gain map to a JPEG.  It writes both the ISO and the XMP metadata, since viewers differ
 * in which they read.  */
#include "gain-map/container.h"

#include "formats/codecs/jpeg.h"
#include "settings/text.h"

#include <errno.h>
#include <glib/gstdio.h>

#define MAP_QUALITY 88
#define LEAST_STOPS 0.1f /* readers divide by the range */
#define DENOMINATOR 1000
#define LARGEST_SEGMENT 65535
#define INDEX_BYTES 82 /* a TIFF header, a directory of three tags, and two entries */

#define PACKET_START                                                                               \
  "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\"><rdf:RDF "                                                \
  "xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">"
#define PACKET_END "</rdf:RDF></x:xmpmeta>"
#define DESCRIPTION                                                                                \
  "<rdf:Description rdf:about=\"\" xmlns:hdrgm=\"" LAT_HDRGM_NAMESPACE "\" hdrgm:Version=\"1.0\" "
#define ITEM "<rdf:li rdf:parseType=\"Resource\"><Container:Item Item:Mime=\"image/jpeg\" "

static void
put_number (GString *bytes, gsize number, gint count)
{
  while (count--)
    g_string_append_c (bytes, (gchar) (number >> 8 * count));
}

static void
put_bytes (GString *bytes, const guint8 *from, const guint8 *to)
{
  g_string_append_len (bytes, (const gchar *) from, to - from);
}

/* Writes a segment's marker, length and signature.  A payload of SIZE bytes must follow.  */
static void
start_segment (GString *bytes, guint8 marker, const gchar *signature, gsize size)
{
  put_number (bytes, 0xff00 | marker, 2);
  put_number (bytes, 2 + strlen (signature) + 1 + size, 2);
  g_string_append_len (bytes, signature, (gssize) strlen (signature) + 1);
}

static void
put_xmp (GString *bytes, const GString *packet)
{
  start_segment (bytes, LAT_JPEG_APP1, LAT_XMP_SIGNATURE, packet->len);
  g_string_append_len (bytes, packet->str, (gssize) packet->len);
}

/* Writes the map's metadata.  MOST is the largest gain, in stops times DENOMINATOR.  The offsets
 * are 0, so that a gain is a plain factor and black stays black.  */
static void
put_scale (GString *bytes, gsize most)
{
  /* The headrooms of the two renditions; then min, max, gamma and the two offsets.  */
  const gsize numerators[] = { 0, most, 0, most, DENOMINATOR, 0, 0 };
  g_autoptr (GString) packet = g_string_new (PACKET_START DESCRIPTION), stops = g_string_new (NULL);

  lat_text_append_rounded (stops, "%.3f", (gdouble) most / DENOMINATOR);
  g_string_append_printf (packet,
                          "hdrgm:GainMapMin=\"0\" hdrgm:GainMapMax=\"%s\" hdrgm:Gamma=\"1\" "
                          "hdrgm:OffsetSDR=\"0\" hdrgm:OffsetHDR=\"0\" "
                          "hdrgm:HDRCapacityMin=\"0\" hdrgm:HDRCapacityMax=\"%s\" "
                          "hdrgm:BaseRenditionIsHDR=\"False\"/>" PACKET_END,
                          stops->str, stops->str);
  put_xmp (bytes, packet);
  start_segment (bytes, LAT_JPEG_APP2, LAT_ISO_SIGNATURE, 5 + 8 * G_N_ELEMENTS (numerators));
  put_number (bytes, 0, 4);
  put_number (bytes, LAT_ISO_IN_PICTURES_SPACE, 1);
  for (gsize k = 0; k < G_N_ELEMENTS (numerators); k++)
    {
      put_number (bytes, numerators[k], 4);
      put_number (bytes, DENOMINATOR, 4);
    }
}

static GString *
make_map (const LatPicture *stops)
{
  gfloat most = 0;

  for (gint c = 0; c < 3; c++)
    {
      gfloat low, high;

      lat_plane_range (stops->rgb[c], &low, &high);
      most = lat_max (most, high);
    }

  const gsize parts = (gsize) ceilf (DENOMINATOR * lat_max (most, LEAST_STOPS));
  g_autoptr (GBytes) encoded
      = lat_jpeg_encode_codes (stops, 255.0f * DENOMINATOR / (gfloat) parts, MAP_QUALITY);
  if (!encoded)
    return NULL;

  const LatSlice jpeg = { g_bytes_get_data (encoded, NULL), g_bytes_get_size (encoded) };
  const guint8 *tables = jpeg.data + lat_jpeg_metadata_end (jpeg);
  GString *map = g_string_new (NULL);
  put_bytes (map, jpeg.data, tables);
  put_scale (map, parts);
  put_bytes (map, tables, jpeg.data + jpeg.size);
  return map;
}

/* Returns the picture's XMP packet with the container directory added.  A JPEG can have only one
 * packet, so the directory is inserted into OLD if that exists.  */
static GString *
with_directory (LatSlice old, gsize map_size)
{
  GString *packet = old.data ? g_string_new_len ((const gchar *) old.data, (gssize) old.size)
                             : g_string_new (NULL);
  g_autofree gchar *directory = g_strdup_printf (
      DESCRIPTION "xmlns:Container=\"http://ns.google.com/photos/1.0/container/\" "
                  "xmlns:Item=\"http://ns.google.com/photos/1.0/container/item/\">"
                  "<Container:Directory><rdf:Seq>" ITEM "Item:Semantic=\"Primary\"/></rdf:li>" ITEM
                  "Item:Semantic=\"GainMap\" Item:Length=\"%" G_GSIZE_FORMAT "\"/></rdf:li>"
                  "</rdf:Seq></Container:Directory></rdf:Description>",
      map_size);

  if (!strstr (packet->str, "<rdf:Description"))
    return g_string_append (g_string_append (g_string_assign (packet, PACKET_START), directory),
                            PACKET_END);
  return g_string_insert (packet, strstr (packet->str, "<rdf:Description") - packet->str,
                          directory);
}

/* Writes the multi-picture index of CIPA DC-007.  REST is the number of the picture's bytes that
 * follow this segment.  */
static void
put_index (GString *file, gsize rest, gsize map_size)
{
  start_segment (file, LAT_JPEG_APP2, LAT_MPF_SIGNATURE, INDEX_BYTES);

  /* Each tag with its type, its count and its value: the version, the number of pictures, and where
   * their entries are.  */
  const gsize words[] = { 0xb0000007,
                          4,
                          0x30313030,
                          0xb0010004,
                          1,
                          2,
                          0xb0020007,
                          32,
                          INDEX_BYTES - 32,
                          0,
                          0x00030000,
                          file->len + INDEX_BYTES + rest,
                          0,
                          0,
                          0,
                          map_size,
                          INDEX_BYTES + rest,
                          0 };
  g_string_append_len (file, "MM\0*\0\0\0\10\0\3", 10);
  for (gsize k = 0; k < G_N_ELEMENTS (words); k++)
    put_number (file, words[k], 4);
}

/* All that comes before the picture's tables, or NULL if the XMP would not fit.  */
static GString *
make_head (LatSlice picture, gsize map_size)
{
  const LatSlice xmp = lat_jpeg_segment (picture, LAT_JPEG_APP1, LAT_XMP_SIGNATURE);
  const gsize tables = lat_jpeg_metadata_end (picture), xmp_head = 4 + sizeof LAT_XMP_SIGNATURE;
  g_autoptr (GString) packet = with_directory (xmp, map_size);

  if (xmp_head + packet->len > LARGEST_SEGMENT)
    return NULL;

  GString *head = g_string_new (NULL);
  put_bytes (head, picture.data, xmp.data ? xmp.data - xmp_head : picture.data + tables);
  put_xmp (head, packet);
  if (xmp.data)
    put_bytes (head, xmp.data + xmp.size, picture.data + tables);
  start_segment (head, LAT_JPEG_APP2, LAT_ISO_SIGNATURE, 4);
  put_number (head, 0, 4);
  put_index (head, picture.size - tables, map_size);
  return head;
}

gboolean
lat_gain_map_attach (const LatDraft *draft, const LatPicture *stops, GError **error)
{
  g_autofree gchar *contents = NULL;
  g_autoptr (GError) cause = NULL;
  LatSlice picture;

  if (!g_file_get_contents (draft->draft_path, &contents, &picture.size, &cause))
    return lat_fail_write (error, draft->path, cause->message);
  picture.data = (const guint8 *) contents;

  g_autoptr (GString) map = make_map (stops), head = map ? make_head (picture, map->len) : NULL;
  if (!head)
    return lat_fail_write (error, draft->path, _ ("there is no room for its gain map"));

  const gsize tables = lat_jpeg_metadata_end (picture);
  g_autoptr (FILE) file = g_fopen (draft->draft_path, "wb");
  return (file && fwrite (head->str, head->len, 1, file)
          && fwrite (picture.data + tables, picture.size - tables, 1, file)
          && fwrite (map->str, map->len, 1, file) && fflush (file) == 0)
         || lat_fail_write (error, draft->path, g_strerror (errno));
}
