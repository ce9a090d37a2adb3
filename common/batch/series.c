#include "batch/series.h"

#include "batch/fetch.h"
#include "develop/deliver.h"
#include "image/resize.h"

/* A longer series is sampled evenly.  */
#define MOST_MEASURED 36
/* The measured pictures are laid side by side in a mosaic of about this many pixels a side.  */
#define MOSAIC_SIDE 1536

typedef struct
{
  LatSeriesLook *look;
  LatHostLoader host;
  const LatProgress *progress;
  GError *fatal;
} Measuring;

/* Returns NULL if the job fails.  Cancelling and lack of memory are fatal: skipping such a bracket
 * would give this shard a different look from the others.  */
static LatDevelopment *
develop (Measuring *self, const LatJob *job)
{
  g_autoptr (LatFetch) fetch = lat_fetch_start (job);
  g_autoptr (GError) cause = NULL;
  GPtrArray *frames = lat_fetch_finish (fetch, self->host, self->progress, &cause);
  g_autoptr (LatDevelopment) development
      = frames ? lat_develop (
            frames, job->options,
            &(LatRun){ .series = self->look, .final = TRUE, .progress = self->progress }, &cause)
               : NULL;

  if (g_error_matches (cause, LAT_ERROR, LAT_ERROR_CANCELLED)
      || g_error_matches (cause, LAT_ERROR, LAT_ERROR_MEMORY))
    self->fatal = g_steal_pointer (&cause);
  return g_steal_pointer (&development);
}

static void
measure_mid_tones (Measuring *self, const LatDevelopment *development)
{
  lat_deliver (development, development->options->batch->values, self->look, NULL, (LatExport){ 0 },
               NULL, &self->fatal);
}

/* Takes the look from the first bracket that develops.  Single files are tried only after all the
 * brackets, since they say nothing about the camera's response.  */
static void
follow_first (Measuring *self, const GPtrArray *jobs)
{
  for (guint k = 0; k < 2 * jobs->len && !self->fatal; k++)
    {
      const LatJob *job = jobs->pdata[k % jobs->len];

      if ((job->paths->len > 1) != (k < jobs->len))
        continue;
      self->look->merge.n_shots = 0;

      g_autoptr (LatDevelopment) development = develop (self, job);
      if (development)
        {
          measure_mid_tones (self, development);
          return;
        }
    }
}

/* Lays TILES, an array of LatPicture of one size, out in a grid.  The mosaic's middle grey is the
 * geometric mean of theirs.  */
static LatPicture *
make_mosaic (const GPtrArray *tiles, GError **error)
{
  const LatPicture *first = tiles->pdata[0];
  const gint width = first->source.width, height = first->source.height,
             columns = (gint) ceil (sqrt (tiles->len)),
             rows = ((gint) tiles->len + columns - 1) / columns;
  LatPicture *mosaic
      = lat_picture_new (columns * width, rows * height, TRUE, first->source.space, error);
  gdouble grey_stops = 0;

  for (gint k = 0; mosaic && k < columns * rows; k++)
    {
      const LatPicture *tile = tiles->pdata[k % tiles->len];
      const gint left = k % columns * width, top = k / columns * height;

      /* Tiles that only fill up the grid are transparent, and so are not measured.  */
      for (gint y = 0; y < height; y++)
        for (gint x = 0; x < width; x++)
          {
            for (gint c = 0; c < 3; c++)
              lat_plane_row (mosaic->rgb[c], top + y)[left + x] = lat_plane_at (tile->rgb[c], x, y);
            lat_plane_row (mosaic->alpha, top + y)[left + x]
                = k >= (gint) tiles->len ? 0
                  : tile->alpha          ? lat_plane_at (tile->alpha, x, y)
                                         : 1;
          }
      grey_stops += k < (gint) tiles->len ? log2 (tile->facts.grey) / tiles->len : 0;
    }
  if (mosaic)
    mosaic->facts = (LatFacts){ first->facts.candelas, first->facts.black, first->facts.contrast,
                                FALSE, (gfloat) exp2 (grey_stops) };
  return mosaic;
}

/* Measures Tone Map and Highlight Desaturation again, on a mosaic of all the brackets.  The merge
 * and the flare keep the first bracket's measurements.  */
static void
follow_all (Measuring *self, const GPtrArray *jobs)
{
  const guint count = MIN (jobs->len, MOST_MEASURED);
  g_autoptr (GPtrArray) tiles = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_picture_unref);
  gint width = 0, height = 0;

  for (guint k = 0; k < count && !self->fatal; k++)
    {
      g_autoptr (LatDevelopment) development
          = develop (self, jobs->pdata[(guint64) k * (jobs->len - 1) / MAX (count - 1, 1)]);

      if (!development)
        continue;
      if (width == 0)
        {
          width = development->scene->source.width;
          height = development->scene->source.height;
          lat_limit_size (&width, &height, MOSAIC_SIDE / (gint) ceil (sqrt (count)));
        }
      g_ptr_array_add (tiles,
                       lat_picture_ref (lat_picture_resized (development->scene, width, height)));
    }

  g_autoptr (LatPicture) mosaic
      = tiles->len > 1 && !self->fatal ? make_mosaic (tiles, &self->fatal) : NULL;
  if (!mosaic)
    return;
  g_clear_pointer (&self->look->leaders[LAT_TOOL_TONE], lat_filter_unref);
  g_clear_pointer (&self->look->leaders[LAT_TOOL_HIGHLIGHTS], lat_filter_unref);
  self->look->mid_tones.exposure = 0;

  g_autoptr (LatDevelopment) whole
      = lat_develop_scene (mosaic, ((LatJob *) jobs->pdata[0])->options,
                           &(LatRun){ .series = self->look }, &self->fatal);
  if (whole)
    measure_mid_tones (self, whole);
}

LatSeriesLook *
lat_measure_series (const GPtrArray *jobs, LatSeriesUse use, LatHostLoader host,
                    const LatProgress *progress, GError **error)
{
  Measuring self = { g_new0 (LatSeriesLook, 1), host, progress, NULL };

  follow_first (&self, jobs);
  if (use == LAT_SERIES_ALL)
    follow_all (&self, jobs);
  if (!self.fatal)
    return self.look;
  g_propagate_error (error, self.fatal);
  lat_series_look_free (self.look);
  return NULL;
}
