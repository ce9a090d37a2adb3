/* Small copies of a frame's channels.  */
#include "frame/frame.h"

#include "base/parallel.h"

typedef struct
{
  const LatFrame *frame;
  gint channel, factor;
  LatPlane *mean, *peak;
} Reducing;

/* The sums and the largest of each column of ROW's cells.  */
LAT_INLINE void
gather_columns (const Reducing *job, gint row, gfloat *restrict line, gfloat *restrict sums,
                gfloat *restrict peaks)
{
  const gint width = job->frame->width;

  for (gint y = row * job->factor; y < (row + 1) * job->factor; y++)
    {
      lat_frame_read (job->frame, job->channel, 0, MIN (y, job->frame->height - 1), width, line);
      for (gint x = 0; x < width; x++)
        {
          sums[x] += line[x];
          peaks[x] = lat_max (peaks[x], line[x]);
        }
    }
}

/* The same for bytes, of which a vector holds four times as many.  */
LAT_INLINE void
gather_bytes (const Reducing *job, gint row, gfloat *restrict sums, gfloat *restrict peaks)
{
  const gint width = job->frame->width;

  for (gint start = 0; start < width; start += LAT_SPAN)
    {
      const gint count = MIN (width - start, LAT_SPAN);
      guint16 totals[LAT_SPAN] = { 0 };
      guint8 largest[LAT_SPAN] = { 0 };

      for (gint y = row * job->factor; y < (row + 1) * job->factor; y++)
        {
          const guint8 *restrict in = (const guint8 *) job->frame->codes[job->channel]
                                      + (gsize) MIN (y, job->frame->height - 1) * width + start;

          for (gint x = 0; x < count; x++)
            totals[x] += in[x];
          for (gint x = 0; job->peak && x < count; x++)
            largest[x] = MAX (largest[x], in[x]);
        }
      for (gint x = 0; x < count; x++)
        {
          sums[start + x] = (gfloat) totals[x] * (1 / 255.0f);
          peaks[start + x] = (gfloat) largest[x] * (1 / 255.0f);
        }
    }
}

LAT_INLINE void
fold_columns (const gfloat *restrict sums, const gfloat *restrict peaks, gint factor, gint n_cells,
              gfloat *restrict mean, gfloat *restrict peak)
{
  for (gint x = 0; x < n_cells; x++)
    {
      gfloat sum = 0;

      for (gint k = 0; k < factor; k++)
        sum += sums[x * factor + k];
      mean[x] = lat_min (sum / (gfloat) (factor * factor), 1);
    }
  for (gint x = 0; peak && x < n_cells; x++)
    for (gint k = 0; k < factor; k++)
      peak[x] = lat_max (peak[x], peaks[x * factor + k]);
}

LAT_VECTORISED static void
reduce_row (gpointer data, gint row)
{
  const Reducing *job = data;
  const gint factor = job->factor, width = job->frame->width, n_cells = job->mean->width,
             padded = n_cells * factor;
  g_autofree gfloat *scratch = g_new (gfloat, 3 * (gsize) padded);
  gfloat *sums = scratch, *peaks = sums + padded, *mean = lat_plane_row (job->mean, row),
         *peak = job->peak ? lat_plane_row (job->peak, row) : NULL;

  if (job->frame->depth == LAT_U8 && job->channel < 3 && factor < 256)
    gather_bytes (job, row, sums, peaks);
  else
    {
      memset (scratch, 0, 2 * sizeof (gfloat) * padded);
      gather_columns (job, row, peaks + padded, sums, peaks);
    }
  for (gint x = width; x < padded; x++)
    {
      sums[x] = sums[width - 1];
      peaks[x] = peaks[width - 1];
    }
  /* Passing the usual factors as constants lets the compiler vectorise them.  */
  if (factor == 1)
    fold_columns (sums, peaks, 1, n_cells, mean, peak);
  else if (factor == 2)
    fold_columns (sums, peaks, 2, n_cells, mean, peak);
  else if (factor == 3)
    fold_columns (sums, peaks, 3, n_cells, mean, peak);
  else if (factor == 6)
    fold_columns (sums, peaks, 6, n_cells, mean, peak);
  else
    fold_columns (sums, peaks, factor, n_cells, mean, peak);
}

static LatPlane *
reduce_as_stored (const LatFrame *frame, gint channel, gint factor, LatPlane *peak)
{
  Reducing job = { frame, channel, factor,
                   lat_plane_new ((frame->width + factor - 1) / factor,
                                  (frame->height + factor - 1) / factor),
                   peak };

  lat_parallel_for (job.mean->height, (gsize) frame->width * factor, reduce_row, &job);
  return job.mean;
}

typedef struct
{
  Reducing result;
  const LatPlane *mean, *peak; /* as stored */
} Undistorting;

static void
undistort_row (gpointer data, gint y)
{
  const Undistorting *job = data;
  const Reducing *result = &job->result;
  const gint width = job->mean->width;
  const gfloat factor = (gfloat) result->factor, offset = (factor - 1) / 2;
  g_autofree gfloat *xs = g_new (gfloat, width), *ys = g_new (gfloat, width);

  for (gint x = 0; x < width; x++)
    {
      xs[x] = factor * (gfloat) x + offset;
      ys[x] = factor * (gfloat) y + offset;
    }
  lat_lens_map (&result->frame->lens, result->channel < 3 ? result->channel : 1, xs, ys, width);
  for (gint x = 0; x < width; x++)
    {
      const gfloat u = (xs[x] - offset) / factor, v = (ys[x] - offset) / factor;

      lat_plane_row (result->mean, y)[x] = lat_plane_sample (job->mean, u, v);
      if (result->peak)
        lat_plane_row (result->peak, y)[x]
            = lat_max (lat_plane_row (result->peak, y)[x], lat_plane_sample (job->peak, u, v));
    }
}

LatPlane *
lat_frame_reduce (const LatFrame *frame, gint channel, gint factor, LatPlane *peak)
{
  if (!frame->has_lens)
    return reduce_as_stored (frame, channel, factor, peak);

  g_autoptr (LatPlane) stored_peak
      = peak ? lat_plane_new_filled (peak->width, peak->height, 0) : NULL,
      stored = reduce_as_stored (frame, channel, factor, stored_peak);
  Undistorting job
      = { { frame, channel, factor, lat_plane_new_like (stored), peak }, stored, stored_peak };

  lat_parallel_for (stored->height, (gsize) 4 * stored->width, undistort_row, &job);
  return job.result.mean;
}
