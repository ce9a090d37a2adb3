#include "formats/raw/colour.h"

#include "base/numeric.h"
#include "image/resize.h"

#define SIDE 48
#define N_PLACES (SIDE * SIDE)
#define ROUNDS 6
#define N_KNOTS 24
#define RIDGE 2e-4 /* regularises toward the identity, for pictures with few colours */

#define MOST_MIXING 2.5    /* no real camera's matrix mixes its channels more */
#define CLIPPED_CODE 0.95f /* the preview's colours are used only between these two codes */
#define BLACK_CODE 0.04f
#define LEAST_USABLE 0.1 /* of the picture */

/* One CHANNEL of FRAME, cropped at the top and bottom to the proportions of SHAPE, and reduced to a
 * square of SIDE.  */
static LatPlane *
small_copy (const LatFrame *frame, gint channel, const LatFrame *shape)
{
  g_autoptr (LatPlane) reduced
      = lat_frame_reduce (frame, channel, MAX (frame->width / (8 * SIDE), 1), NULL);
  const gint height
      = CLAMP ((gint) ((gint64) reduced->width * shape->height / shape->width), 1, reduced->height);

  return lat_resize (&(LatPlane){ reduced->width, height,
                                  lat_plane_row (reduced, (reduced->height - height) / 2) },
                     SIDE, SIDE);
}

/* Converts the preview's CODES to LIGHT.  The camera's tone curve is unknown but monotonic, so it
 * is undone by matching the histogram of CODES to that of the current GUESS.  */
static void
undo_curve (const gfloat *codes, const gfloat *guess, gsize count, gfloat *light)
{
  g_autofree gfloat *from = g_memdup2 (codes, count * sizeof *codes),
                    *to = g_memdup2 (guess, count * sizeof *guess);
  gfloat knots[2][N_KNOTS + 1] = { { 0 } };

  for (gint k = 1; k <= N_KNOTS; k++)
    {
      knots[0][k] = lat_select (from, count, 100.0 * k / N_KNOTS - 1) + 1e-5f * (gfloat) k;
      knots[1][k] = lat_encode (lat_max (lat_select (to, count, 100.0 * k / N_KNOTS - 1), 0));
    }
  for (gsize i = 0; i < count; i++)
    {
      gint k = 0;

      while (k < N_KNOTS - 1 && knots[0][k + 1] < codes[i])
        k++;
      light[i] = lat_decode (
          lat_mix (knots[1][k], knots[1][k + 1],
                   lat_min ((codes[i] - knots[0][k]) / (knots[0][k + 1] - knots[0][k]), 2)));
    }
}

/* Fits row C of MATRIX.  The row sums to 1, so that grey stays grey.  */
static gboolean
fit_row (const gfloat *sensor, const gfloat *wanted, gsize n_places, gsize c, gfloat *matrix)
{
  g_autoptr (LatSystem) system = lat_system_new (2);
  const gsize others[] = { (c + 1) % 3, (c + 2) % 3 };
  gdouble k[2];

  for (const gfloat *at = sensor; at < sensor + 3 * n_places; at += 3, wanted += 3)
    lat_system_add (system, 2, NULL, (gdouble[]){ at[others[0]] - at[c], at[others[1]] - at[c] },
                    wanted[c] - at[c], 1 / pow (at[1] + 0.01, 2));
  for (gint i = 0; i < 2; i++)
    lat_system_add (system, 1, &i, (gdouble[]){ 1 }, 0, RIDGE * (gdouble) n_places);
  if (!lat_system_solve (system, k)
      || lat_trace ("matrix.mixing", fabs (k[0]) + fabs (k[1])) > MOST_MIXING)
    return FALSE;
  matrix[3 * c + others[0]] = (gfloat) k[0];
  matrix[3 * c + others[1]] = (gfloat) k[1];
  matrix[4 * c] = (gfloat) (1 - k[0] - k[1]);
  return TRUE;
}

gboolean
lat_fit_camera_matrix (LatFrame *frame, const LatFrame *preview)
{
  g_autofree gfloat *room = g_new (gfloat, (gsize) 12 * N_PLACES);
  gfloat *sensor = room, *shown = sensor + (gsize) 3 * N_PLACES,
         *guess = shown + (gsize) 3 * N_PLACES, *wanted = guess + (gsize) 3 * N_PLACES;
  gfloat matrix[9] = { 1, 0, 0, 0, 1, 0, 0, 0, 1 };
  gsize count = 0;

  for (gint c = 0; c < 3; c++)
    {
      g_autoptr (LatPlane) raw = small_copy (frame, c, frame),
                           jpeg = small_copy (preview, c, frame);

      LAT_EACH (i, raw)
        {
          sensor[3 * i + c] = lat_decode (raw->data[i]);
          shown[3 * i + c] = jpeg->data[i];
        }
    }
  for (gsize i = 0; i < (gsize) 3 * N_PLACES; i += 3)
    if (lat_max3 (shown[i], shown[i + 1], shown[i + 2]) < CLIPPED_CODE
        && lat_min3 (shown[i], shown[i + 1], shown[i + 2]) > BLACK_CODE)
      {
        memmove (sensor + count, sensor + i, 3 * sizeof *sensor);
        memmove (shown + count, shown + i, 3 * sizeof *shown);
        count += 3;
      }
  if (lat_trace ("matrix.usable", (gdouble) count / (3 * N_PLACES)) < LEAST_USABLE)
    return FALSE;
  for (gint round = 0; round < ROUNDS; round++)
    {
      for (gsize i = 0; i < count; i++)
        guess[i] = matrix[i % 3 * 3] * sensor[i - i % 3]
                   + matrix[i % 3 * 3 + 1] * sensor[i - i % 3 + 1]
                   + matrix[i % 3 * 3 + 2] * sensor[i - i % 3 + 2];
      undo_curve (shown, guess, count, wanted);
      for (gsize c = 0; c < 3; c++)
        if (!fit_row (sensor, wanted, count / 3, c, matrix))
          return FALSE;
    }
  memcpy (frame->matrix, matrix, sizeof matrix);
  return TRUE;
}
