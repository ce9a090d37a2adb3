#include "batch/fetch.h"

static void
clear_read (LatFetch *self)
{
  g_clear_pointer (&self->files, g_ptr_array_unref);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  g_clear_error (&self->error);
}

static void
read_paths (LatFetch *self, const GPtrArray *paths)
{
  self->paths = paths;
  self->files
      = lat_bracket_inspect ((const gchar *const *) paths->pdata, (gint) paths->len, &self->error);
  if (self->files && !lat_bracket_needs_host (self->files))
    self->frames = lat_bracket_load (self->files, NULL, NULL, &self->error);
}

static gpointer
fetch (gpointer data)
{
  LatFetch *self = data;

  read_paths (self, self->job->paths);

  /* If a file cannot be decoded, use the same shots in their other format, such as the JPEGs of
   * RAW+JPEG.  A lack of memory is no reason to do so.  */
  if (g_error_matches (self->error, LAT_ERROR, LAT_ERROR_INPUT) && self->job->twins)
    {
      self->note = g_strdup_printf (_ ("%s The files of the other format were used."),
                                    self->error->message);
      clear_read (self);
      read_paths (self, self->job->twins);
    }
  return NULL;
}

LatFetch *
lat_fetch_start (const LatJob *job)
{
  LatFetch *self = g_new0 (LatFetch, 1);

  self->job = job;
  self->thread = g_thread_try_new ("fetch", fetch, self, NULL);
  if (!self->thread)
    fetch (self);
  return self;
}

static void
await (LatFetch *self)
{
  if (self->thread)
    g_thread_join (g_steal_pointer (&self->thread));
}

GPtrArray *
lat_fetch_finish (LatFetch *self, LatHostLoader host, const LatProgress *progress, GError **error)
{
  await (self);
  if (!self->error)
    return self->frames ? g_steal_pointer (&self->frames)
                        : lat_bracket_load (self->files, host, progress, error);
  g_propagate_error (error, g_steal_pointer (&self->error));
  return NULL;
}

void
lat_fetch_free (LatFetch *self)
{
  await (self);
  clear_read (self);
  g_free (self->note);
  g_free (self);
}
