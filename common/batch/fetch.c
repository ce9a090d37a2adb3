#include "batch/fetch.h"

#include "batch/develop.h"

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
  if (self->files && !lat_bracket_needs_host (self->files) && !lat_is_lone_hdr (self->files))
    self->frames = lat_bracket_load (self->files, NULL, NULL, &self->error);
}

static gpointer
fetch (gpointer data)
{
  LatFetch *self = data;

  read_paths (self, self->job->paths);
  if (self->error && self->job->twins)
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

void
lat_fetch_await (LatFetch *self)
{
  if (self->thread)
    g_thread_join (g_steal_pointer (&self->thread));
}

void
lat_fetch_free (LatFetch *self)
{
  lat_fetch_await (self);
  clear_read (self);
  g_free (self->note);
  g_free (self);
}
