#include "bracket/thumbnail.h"

#include "formats/codecs/jpeg.h"
#include "formats/metadata/metadata.h"
#include "formats/raw/raw.h"
#include "image/resize.h"

#define SIDE LAT_THUMBNAIL_SIDE
#define WIDEST_SHIFT 7         /* a sixth of the picture: a phone drifts so far between taps */
#define VISIBLE_DIFFERENCE 400 /* of 65535 */
#define SURELY_ALIKE 0.8

#define BLANK_SPREAD 0.03f /* of codes: a flatter picture shows nothing to compare */
/* Two shots of one exposure may differ by a level of rounding, and by a drift.  */
#define CODE_ROUNDING 0.004f
#define CODE_DRIFT 0.07f   /* the drift, as a share of the code */
#define SHOULDER_CODE 0.6f /* the drift stops growing here, where cameras compress highlights */
#define LEAST_STOPS 0.02f  /* a smaller change of the mean is no step */

LatFrame *
lat_embedded_frame (const LatFile *file)
{
  g_autoptr (GBytes) jpeg = lat_embedded_thumbnail (file->path, &file->header);
  LatFrame *frame = jpeg ? lat_jpeg_decode (jpeg, file->path, &file->tags, 1, NULL) : NULL;

  return frame || file->header.format != LAT_FORMAT_RAW ? frame : lat_raw_preview (file->path);
}

LatThumbnail *
lat_thumbnail_new (const LatFile *file, LatHostLoader host, gboolean cheaply)
{
  static const gdouble percents[LAT_THUMBNAIL_RANKS] = { 10, 50, 80, 95, 99.5 };
  g_autoptr (LatFrame) frame = lat_embedded_frame (file);

  if (frame && (frame->width > frame->height) != (file->header.width > file->header.height))
    g_clear_pointer (&frame, lat_frame_unref);
  if (!frame && !cheaply)
    frame = lat_file_load (file, host, LAT_LOAD_THUMBNAIL, NULL);
  if (!frame)
    return NULL;

  g_autoptr (LatPlane) green
      = lat_frame_reduce (frame, 1, MAX (MIN (frame->width, frame->height) / (4 * SIDE), 1), NULL);
  /* A thumbnail of another shape has black bars above and below.  */
  const gint rows
      = file->header.width ? (gint) CLAMP (
            (gint64) green->width * file->header.height / file->header.width, 1, green->height)
                           : green->height;
  g_autoptr (LatPlane) small = lat_resize (
      &(LatPlane){ green->width, rows, lat_plane_row (green, (green->height - rows) / 2) }, SIDE,
      SIDE);
  LatThumbnail *thumbnail = g_new (LatThumbnail, 1);

  LAT_EACH (i, small)
    thumbnail->codes[i / SIDE][i % SIDE]
        = (guint16) (G_MAXUINT16 * lat_clamp (small->data[i], 0, 1));
  lat_plane_scale (small, powf (frame->unit, 1 / 2.2f), 0);
  for (gint k = 0; k < LAT_THUMBNAIL_RANKS; k++)
    thumbnail->ranked[k] = lat_plane_percentile (small, NULL, percents[k]);
  thumbnail->stops = lat_log2 (lat_decode (lat_plane_mean (small, NULL)));
  lat_trace ("card.stops", thumbnail->stops);
  thumbnail->blank
      = lat_trace ("card.spread", thumbnail->ranked[3] - thumbnail->ranked[0]) < BLANK_SPREAD;
  return thumbnail;
}

/* The correlation of the signs of the gradients in A, and in B shifted by DX and DY.  A change of
 * exposure keeps those signs.  */
LAT_VECTORISED static gdouble
likeness_at (const LatThumbnail *a, const LatThumbnail *b, gint dx, gint dy)
{
  const gint reach = 2;
  gint n_alike = 0, n_seen = 0;

  for (gint y = MAX (-dy, 0); y + reach < SIDE - MAX (dy, 0); y++)
    for (gint k = 0; k < 2; k++)
      {
        const guint16 *p = a->codes[y], *q = b->codes[y + dy],
                      *next_p = k ? p + reach : a->codes[y + reach],
                      *next_q = k ? q + reach : b->codes[y + dy + reach];

        for (gint x = MAX (-dx, 0); x + reach < SIDE - MAX (dx, 0); x++)
          {
            const gint one = next_p[x] - p[x], other = next_q[x + dx] - q[x + dx],
                       seen = MIN (ABS (one), ABS (other)) > VISIBLE_DIFFERENCE;

            n_alike += (one ^ other) >= 0 ? seen : -seen;
            n_seen += seen;
          }
      }
  return 8 * n_seen > SIDE * SIDE ? (gdouble) n_alike / n_seen : NAN;
}

LAT_INLINE gint
curvature (const LatThumbnail *thumbnail, gint x, gint y)
{
  return thumbnail->codes[y][x - 1] + thumbnail->codes[y][x + 1] + thumbnail->codes[y - 1][x]
         + thumbnail->codes[y + 1][x] - 4 * thumbnail->codes[y][x];
}

/* The same for the half of the picture that agrees best, since water or a crowd may fill the rest.
 * It compares the signs of the Laplacian, because any two skies have the same gradient.  */
static gdouble
likeness_of_half (const LatThumbnail *a, const LatThumbnail *b)
{
  gint n_alike[4] = { 0 }, n_seen[4] = { 0 };
  gdouble best = NAN;

  for (gint y = 1; y < SIDE - 1; y++)
    for (gint x = 1; x < SIDE - 1; x++)
      {
        const gint one = curvature (a, x, y), other = curvature (b, x, y),
                   seen = MIN (ABS (one), ABS (other)) > VISIBLE_DIFFERENCE,
                   halves[] = { 2 * x / SIDE, 2 + 2 * y / SIDE };

        for (gint k = 0; k < 2; k++)
          {
            n_alike[halves[k]] += (one ^ other) >= 0 ? seen : -seen;
            n_seen[halves[k]] += seen;
          }
      }
  for (gint half = 0; half < 4; half++)
    if (16 * n_seen[half] > SIDE * SIDE && n_alike[half] > SURELY_ALIKE * n_seen[half])
      best = fmax (best, (gdouble) n_alike[half] / n_seen[half]);
  return best;
}

gdouble
lat_thumbnail_likeness (const LatThumbnail *a, const LatThumbnail *b)
{
  gdouble likeness = a && b ? fmax (likeness_at (a, b, 0, 0), likeness_of_half (a, b)) : NAN;

  for (gint dy = -WIDEST_SHIFT; a && b && dy <= WIDEST_SHIFT && !(likeness > SURELY_ALIKE); dy++)
    for (gint dx = -WIDEST_SHIFT; dx <= WIDEST_SHIFT; dx++)
      likeness = fmax (likeness, likeness_at (a, b, dx, dy));
  return lat_trace ("card.likeness", likeness);
}

/* 1 if A is plainly brighter than B at RANK, -1 if it is darker, and else 0.  */
static gint
compare_at (const LatThumbnail *a, const LatThumbnail *b, gint rank)
{
  const gfloat difference = a->ranked[rank] - b->ranked[rank];

  return fabsf (difference) > CODE_ROUNDING + CODE_DRIFT * lat_min (a->ranked[rank], SHOULDER_CODE)
             ? (difference > 0 ? 1 : -1)
             : 0;
}

gdouble
lat_thumbnail_step (const LatThumbnail *a, const LatThumbnail *b)
{
  gint n_moved = 0;

  for (gint k = 0; a && b && k < LAT_THUMBNAIL_RANKS; k++)
    n_moved += compare_at (a, b, k) != 0;
  return n_moved > 0 && fabsf (b->stops - a->stops) > LEAST_STOPS ? b->stops - a->stops : 0;
}

gboolean
lat_thumbnail_is_flatter (const LatThumbnail *a, const LatThumbnail *b)
{
  return a && b && compare_at (a, b, 0) > 0
         && MIN (compare_at (a, b, LAT_THUMBNAIL_RANKS - 2),
                 compare_at (a, b, LAT_THUMBNAIL_RANKS - 1))
                < 0;
}
