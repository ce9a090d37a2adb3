/* Netpbm's binary PPM and PGM, of 8 and 16 bits, as dcraw and pfstools write them.  They name no
 * curve, so their codes are kept as they are, and the merge recovers the response.  */
#include "base/limits.h"
#include "formats/codecs/codecs.h"

typedef struct
{
  gint64 width, height, white;
  gint n_colours, sample_bytes;
  const guint8 *pixels;
} Pnm;

/* The next number of the header, past any comments; 0 if there is none.  */
static gint64
next_number (const guint8 **at, const guint8 *end)
{
  gint64 number = 0;

  for (gboolean comment = FALSE; *at < end && (comment || **at == '#' || g_ascii_isspace (**at));
       (*at)++)
    comment = (comment || **at == '#') && **at != '\n' && **at != '\r';
  for (; *at < end && g_ascii_isdigit (**at); (*at)++)
    number = MIN (10 * number + (**at - '0'), G_MAXINT);
  return number;
}

static gboolean
parse (GBytes *bytes, const gchar *path, Pnm *pnm, GError **error)
{
  const guint8 *start = g_bytes_get_data (bytes, NULL), *end = start + g_bytes_get_size (bytes),
               *at = MIN (start + 2, end);

  pnm->n_colours = at[-1] == '6' ? 3 : 1;
  pnm->width = next_number (&at, end);
  pnm->height = next_number (&at, end);
  pnm->white = next_number (&at, end);
  pnm->sample_bytes = pnm->white > G_MAXUINT8 ? 2 : 1;
  pnm->pixels = MIN (at + 1, end);
  if (pnm->white < 1 || pnm->white > G_MAXUINT16 || at == end || !g_ascii_isspace (*at))
    return lat_fail_read (error, path, _ ("its header is damaged"));
  return lat_check_size (path, pnm->width, pnm->height, error)
         && (end - pnm->pixels >= pnm->width * pnm->height * pnm->n_colours * pnm->sample_bytes
             || lat_fail_read (error, path, _ ("it is cut short")));
}

gboolean
lat_pnm_header (GBytes *bytes, const gchar *path, LatHeader *header, GError **error)
{
  Pnm pnm;

  if (!parse (bytes, path, &pnm, error))
    return FALSE;
  *header = (LatHeader){ .format = LAT_FORMAT_PNM,
                         .width = (gint) pnm.width,
                         .height = (gint) pnm.height };
  return TRUE;
}

LatPicture *
lat_pnm_load (const gchar *path, LatStorage *storage, GError **error)
{
  g_autoptr (GBytes) bytes = lat_file_map (path, error);
  Pnm pnm;

  if (!bytes || !parse (bytes, path, &pnm, error))
    return NULL;

  const LatLayout layout = { .width = (gint) pnm.width,
                             .height = (gint) pnm.height,
                             .n_colours = pnm.n_colours,
                             .sample = LAT_SAMPLE_U16,
                             .bits = 8 * pnm.sample_bytes };
  const gsize row_length = pnm.width * pnm.n_colours;
  const gint64 top = (1 << layout.bits) - 1;
  g_autoptr (LatRaster) raster = lat_raster_new (&layout, error);
  g_autofree guint16 *row = g_new (guint16, row_length);
  const guint8 *at = pnm.pixels;

  for (gint y = 0; raster && y < layout.height; y++)
    {
      for (gsize i = 0; i < row_length; i++, at += pnm.sample_bytes)
        row[i] = (guint16) MIN (
            ((pnm.sample_bytes == 2 ? at[0] << 8 | at[1] : at[0]) * top + pnm.white / 2)
                / pnm.white,
            top);
      for (gint c = 0; c < pnm.n_colours; c++)
        lat_raster_store (raster, c, 0, y, layout.width, row + c, pnm.n_colours);
    }
  return raster ? lat_raster_finish (raster, storage) : NULL;
}
