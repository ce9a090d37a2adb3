/* Reads and writes Radiance .hdr files, whose pixels have three mantissas and a shared exponent.
 * See Ward, "Real Pixels", Graphics Gems II, 1991.  */
#include "formats/codecs/codecs.h"

#include "base/limits.h"

#define EXPONENT_BIAS 128
#define SHORTEST_CODED_LINE 8
#define LONGEST_CODED_LINE 0x7fff
#define LONGEST_HEADER_LINE 4096

typedef struct
{
  const guint8 *at, *end;
  gboolean xyz, d65;
  gdouble exposure[3]; /* what the stored values were multiplied by */
  const Babl *space;
  gint n_lines, line_length;
  gboolean lines_are_columns, flip_x, flip_y;
} Reader;

static gchar *
next_line (Reader *reader)
{
  const guint8 *start = reader->at, *newline = memchr (start, '\n', reader->end - start);

  if (!newline)
    return NULL;
  reader->at = newline + 1;
  return g_strstrip (g_strndup ((const gchar *) start, MIN (newline - start, LONGEST_HEADER_LINE)));
}

static gboolean
read_numbers (const gchar *line, const gchar *name, gfloat *numbers, gint count)
{
  if (!g_str_has_prefix (line, name))
    return FALSE;

  gchar *at = (gchar *) line + strlen (name);
  for (gint i = 0; i < count; i++)
    {
      const gchar *start = at;
      const gdouble number = g_ascii_strtod (start, &at);

      if (at == start || !(fabs (number) < 1e30))
        return FALSE;
      numbers[i] = (gfloat) number;
    }
  return TRUE;
}

/* This and the other read_ functions below return the cause of a failure, or NULL on success.  */
static const gchar *
read_variables (Reader *reader)
{
  gfloat primaries[8], factors[3];
  gboolean has_primaries = FALSE;
  gint n_lines = 0;

  for (;; n_lines++)
    {
      g_autofree gchar *line = next_line (reader);

      if (!line)
        return _ ("it is cut short");
      if (!*line)
        break;
      n_lines -= *line == '#';
      if (g_str_has_prefix (line, "FORMAT="))
        {
          reader->xyz = g_str_has_suffix (line, "32-bit_rle_xyze");
          if (!reader->xyz && !g_str_has_suffix (line, "32-bit_rle_rgbe"))
            return _ ("its pixels are in a form that is not supported");
        }
      has_primaries |= read_numbers (line, "PRIMARIES=", primaries, 8);
      if (read_numbers (line, "EXPOSURE=", factors, 1))
        factors[1] = factors[2] = factors[0];
      else if (!read_numbers (line, "COLORCORR=", factors, 3))
        continue;
      for (gint c = 0; c < 3; c++)
        {
          reader->exposure[c] *= factors[c];
          if (!(reader->exposure[c] > 1e-30 && reader->exposure[c] < 1e30))
            return _ ("its header is damaged");
        }
    }

  /* XYZE files of Latitude 1.0 have a D65 white, not an equal-energy one.  They are recognised by a
   * header that has only the FORMAT line; Radiance's own tools always write more.  */
  reader->d65 = n_lines == 1;

  const Babl *space
      = has_primaries && !reader->xyz ? lat_space_from_chromaticities (primaries) : NULL;
  reader->space = space && !lat_space_same_primaries (space, lat_srgb ()) ? space : lat_srgb ();
  return NULL;
}

/* "-Y 480 +X 640" is the usual order: rows from the top, each from the left.  */
static const gchar *
read_resolution (Reader *reader)
{
  g_autofree gchar *line = next_line (reader);
  gchar *at = line, axes[2];

  for (gint i = 0; i < 2; i++)
    {
      if (!at || (at[0] != '+' && at[0] != '-') || (at[1] != 'X' && at[1] != 'Y'))
        return _ ("its header is damaged");
      axes[i] = at[1];
      if (at[1] == 'X')
        reader->flip_x = at[0] == '-';
      else
        reader->flip_y = at[0] == '+';

      const gint64 length = g_ascii_strtoll (at + 2, &at, 10);
      *(i == 0 ? &reader->n_lines : &reader->line_length) = (gint) CLAMP (length, 0, G_MAXINT);
      at += strspn (at, " \t");
    }
  reader->lines_are_columns = axes[0] == 'X';
  return axes[0] == axes[1] ? _ ("its header is damaged") : NULL;
}

static const gchar *
read_coded_line (Reader *reader, guint8 *line)
{
  for (gint c = 0; c < 4; c++)
    for (gint x = 0; x < reader->line_length;)
      {
        if (reader->end - reader->at < 2)
          return _ ("it is cut short");

        const gboolean is_run = *reader->at > 128;
        const gint count = *reader->at++ - (is_run ? 128 : 0);
        if (count == 0 || count > reader->line_length - x)
          return _ ("its pixels are damaged");
        if (!is_run && reader->end - reader->at < count)
          return _ ("it is cut short");
        for (gint i = 0; i < count; i++)
          line[4 * x++ + c] = reader->at[is_run ? 0 : i];
        reader->at += is_run ? 1 : count;
      }
  return NULL;
}

/* Reads an uncompressed line.  The oldest files mark a run in it by the mantissas 1, 1, 1.  */
static const gchar *
read_flat_line (Reader *reader, guint8 *line)
{
  for (gint x = 0, shift = 0; x < reader->line_length; reader->at += 4)
    {
      if (reader->end - reader->at < 4)
        return _ ("it is cut short");
      if (memcmp (reader->at, "\1\1\1", 3) != 0)
        {
          memcpy (line + 4 * x++, reader->at, 4);
          shift = 0;
          continue;
        }
      if (x == 0 || shift > 16 || (reader->at[3] << shift) > reader->line_length - x)
        return _ ("its pixels are damaged");
      for (gint count = reader->at[3] << shift; count > 0; count--, x++)
        memcpy (line + 4 * x, line + 4 * (x - 1), 4);
      shift += 8;
    }
  return NULL;
}

static gboolean
can_be_coded (gint length)
{
  return length >= SHORTEST_CODED_LINE && length <= LONGEST_CODED_LINE;
}

static const gchar *
read_line (Reader *reader, guint8 *line)
{
  const guint8 *mark = reader->at;

  if (!can_be_coded (reader->line_length) || reader->end - mark < 4 || mark[0] != 2 || mark[1] != 2
      || mark[2] >= 128)
    return read_flat_line (reader, line);
  reader->at += 4;
  return (mark[2] << 8 | mark[3]) == reader->line_length ? read_coded_line (reader, line)
                                                         : _ ("its pixels are damaged");
}

static const gchar *
read_pixels (Reader *reader, LatPicture *picture)
{
  g_autofree guint8 *line = g_malloc0_n (reader->line_length, 4);
  gfloat units[3][256] = { { 0 } };

  for (gint c = 0; c < 3; c++)
    for (gint exponent = 1; exponent < 256; exponent++)
      units[c][exponent]
          = (gfloat) fmin (ldexp (1 / reader->exposure[c], exponent - EXPONENT_BIAS - 8), 1e30);
  for (gint n = 0; n < reader->n_lines; n++)
    {
      const gchar *fault = read_line (reader, line);

      if (fault)
        return fault;
      for (gint i = 0; i < reader->line_length; i++)
        {
          const gint across = reader->lines_are_columns ? n : i,
                     down = reader->lines_are_columns ? i : n;
          const gint x = reader->flip_x ? picture->source.width - 1 - across : across,
                     y = reader->flip_y ? picture->source.height - 1 - down : down;

          for (gint c = 0; c < 3; c++)
            lat_plane_row (picture->rgb[c], y)[x]
                = (gfloat) line[4 * i + c] * units[c][line[4 * i + 3]];
        }
    }
  return NULL;
}

LatPicture *
lat_radiance_parse (GBytes *bytes, const gchar *name, LatHeader *header, GError **error)
{
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);

  if (size < 2 || memcmp (data, "#?", 2) != 0)
    {
      lat_fail_read (error, name, _ ("it is not a Radiance picture"));
      return NULL;
    }

  Reader reader = { .at = data, .end = data + size, .exposure = { 1, 1, 1 } };
  const gchar *fault = read_variables (&reader);
  fault = fault ? fault : read_resolution (&reader);

  const gint width = reader.lines_are_columns ? reader.n_lines : reader.line_length,
             height = reader.lines_are_columns ? reader.line_length : reader.n_lines;
  if (!fault && !lat_check_size (name, width, height, error))
    return NULL;
  if (!fault && (reader.end - reader.at) / 4 < reader.n_lines)
    fault = _ ("it is cut short");
  if (fault)
    {
      lat_fail_read (error, name, fault);
      return NULL;
    }
  if (header)
    {
      *header = (LatHeader){
        reader.xyz ? LAT_FORMAT_XYZE : LAT_FORMAT_RGBE, width, height, TRUE, NULL, 0
      };
      return NULL;
    }

  g_autoptr (LatPicture) picture = lat_picture_new (width, height, FALSE, reader.space, error);
  if (!picture)
    return NULL;
  fault = read_pixels (&reader, picture);
  if (fault)
    {
      lat_fail_read (error, name, fault);
      return NULL;
    }
  if (reader.xyz)
    lat_picture_from_xyz (picture, !reader.d65);
  lat_picture_sanitise (picture);
  return g_steal_pointer (&picture);
}

LatPicture *
lat_radiance_load (const gchar *path, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);

  return bytes ? lat_radiance_parse (bytes, path, NULL, error) : NULL;
}

static void
encode_pixel (const gfloat *light, guint8 *pixel)
{
  const gfloat largest = lat_clamp (lat_max3 (light[0], light[1], light[2]), 0, 1e38f);
  gint exponent;

  if (largest < 1e-32f)
    {
      memset (pixel, 0, 4);
      return;
    }
  if (frexpf (largest, &exponent) >= 255.5f / 256)
    exponent++;
  for (gint c = 0; c < 3; c++)
    pixel[c] = (guint8) lat_clamp (ldexpf (light[c], 8 - exponent) + 0.5f, 0, 255);
  pixel[3] = (guint8) (exponent + EXPONENT_BIAS);
}

/* VALUES lie four bytes apart.  */
static gint
run_length (const guint8 *values, gint x, gint width)
{
  gint length = 1;

  while (length < 127 && x + length < width && values[4 * (x + length)] == values[4 * x])
    length++;
  return length;
}

static void
append_coded (GString *out, const guint8 *values, gint width)
{
  const gint worthwhile = 4;

  for (gint x = 0; x < width;)
    {
      gint count = run_length (values, x, width);
      const gboolean is_run = count >= worthwhile;

      while (!is_run && count < 128 && x + count < width
             && run_length (values, x + count, width) < worthwhile)
        count++;
      g_string_append_c (out, (gchar) (is_run ? 128 + count : count));
      for (gint i = 0; i < (is_run ? 1 : count); i++)
        g_string_append_c (out, (gchar) values[4 * (x + i)]);
      x += count;
    }
}

typedef struct
{
  LatDraft *draft;
  gint width;
  gboolean coded;
} Writer;

static gboolean
write_strip (gpointer data, gpointer pixels, gint y G_GNUC_UNUSED, gint n_rows, GError **error)
{
  const Writer *writer = data;
  const gchar mark[] = { 2, 2, (gchar) (writer->width >> 8), (gchar) writer->width };
  g_autofree guint8 *line = g_malloc0_n (writer->width, 4);
  g_autoptr (GString) out = g_string_new (NULL);

  for (gint row = 0; row < n_rows; row++)
    {
      for (gint x = 0; x < writer->width; x++)
        encode_pixel ((gfloat *) pixels + 3 * ((gsize) row * writer->width + x), line + 4 * x);
      if (writer->coded)
        {
          g_string_append_len (out, mark, sizeof mark);
          for (gint c = 0; c < 4; c++)
            append_coded (out, line + c, writer->width);
        }
      else
        g_string_append_len (out, (gchar *) line, 4 * (gssize) writer->width);
    }
  return lat_draft_write (writer->draft, out->str, out->len, error);
}

gboolean
lat_radiance_write (const LatSource *source, LatDraft *draft, const LatExport *how,
                    const LatProgress *progress, GError **error)
{
  const gboolean xyz = how->format == LAT_FORMAT_XYZE;
  const LatConverted as_xyz = lat_converted_to_xyz (source);
  g_autoptr (GString) header = g_string_new ("#?RADIANCE\n");
  Writer writer = { draft, source->width, !how->flat && can_be_coded (source->width) };

  if (xyz)
    g_string_append (header, "SOFTWARE=Latitude " LAT_VERSION "\n");
  else
    {
      gchar digits[G_ASCII_DTOSTR_BUF_SIZE];
      gfloat xy[8];

      lat_space_chromaticities (source->space, xy);
      g_string_append (header, "PRIMARIES=");
      for (gint i = 0; i < 8; i++)
        g_string_append_printf (header, " %s%s",
                                g_ascii_formatd (digits, sizeof digits, "%.4f", xy[i]),
                                i == 7 ? "\n" : "");
    }
  if (how->mark)
    g_string_append_printf (header, LAT_HEADER_MARK "=%s\n", how->mark);
  g_string_append_printf (header, "FORMAT=32-bit_rle_%s\n\n-Y %d +X %d\n", xyz ? "xyze" : "rgbe",
                          source->height, source->width);
  return lat_draft_write (draft, header->str, header->len, error)
         && lat_stream (xyz ? &as_xyz.source : source, LAT_PACK_FLOAT, FALSE, write_strip, &writer,
                        progress, error);
}
