#include "bracket/load.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "base/parallel.h"
#include "formats/codecs/jpeg.h"
#include "formats/metadata/metadata.h"
#include "formats/raw/raw.h"

/* The memory for the reduced copies that a merge keeps of each frame.  The merge checks its other
 * needs itself.  */
#define ANALYSIS_BYTES_A_PIXEL 40.0
#define ANALYSIS_PIXELS 1.2e6

/* Converters trim frames differently, by a few pixels.  */
#define MOST_SIZE_DIFFERENCE 8
/* The least long sides of frames that are read smaller.  */
#define ROUGH_SIDE 600
#define THUMBNAIL_SIDE 96

LatFile *
lat_file_inspect (const gchar *path, GError **error)
{
  g_autoptr (LatFile) file = g_new0 (LatFile, 1);

  file->path = g_strdup (path);
  if (!lat_header_read (path, &file->header, error))
    return NULL;
  file->tags = lat_tags_read (path);
  if (file->header.format == LAT_FORMAT_HEIF)
    {
      g_autofree gchar *mark = lat_read_mark (path);

      file->tags.marked = mark != NULL;
    }
  if (file->header.format == LAT_FORMAT_RAW)
    lat_raw_inspect (path, &file->tags, file->balance);
  return g_steal_pointer (&file);
}

void
lat_file_free (LatFile *file)
{
  g_free (file->path);
  g_free (file);
}

gboolean
lat_file_needs_host (const LatFile *file)
{
  return file->header.format == LAT_FORMAT_OTHER;
}

LatPicture *
lat_file_load_picture (const LatFile *file, LatHostLoader host, LatStorage *storage, GError **error)
{
  if (!lat_file_needs_host (file))
    return lat_picture_load (file->path, &file->header, storage, error);
  if (host)
    return host (file, storage, error);
  lat_fail_read (error, file->path, _ ("its pixels are in a form that is not supported"));
  return NULL;
}

LatFrame *
lat_frame_from_stored (const gchar *name, const LatPicture *picture, const LatStorage *storage,
                       GError **error)
{
  LatFrame *frame = lat_frame_from_picture (name, picture, storage->depth, error);

  if (!frame)
    return NULL;
  frame->origin = storage->origin;
  frame->broken_profile = storage->broken_profile;
  if (storage->eight_bits)
    frame->quantum = 1 / 255.0f;
  return frame;
}

static gint
jpeg_reduction (const LatHeader *header, LatLoading how)
{
  const gint side = MAX (header->width, header->height),
             least = how == LAT_LOAD_ROUGH ? ROUGH_SIDE : THUMBNAIL_SIDE;
  gint reduction = 1;

  while (how != LAT_LOAD_WHOLE && reduction < 8 && side / (2 * reduction) >= least)
    reduction *= 2;
  return reduction;
}

static LatFrame *
decode (const LatFile *file, LatHostLoader host, LatLoading how, GError **error)
{
  const LatHeader *header = &file->header;
  LatStorage storage;

  if (header->format == LAT_FORMAT_RAW)
    return lat_raw_load (file->path, file->shot, file->balance, how != LAT_LOAD_WHOLE, error);
  if (header->format == LAT_FORMAT_JPEG)
    return lat_jpeg_load (file->path, &file->tags, jpeg_reduction (header, how), error);

  g_autoptr (LatPicture) picture = lat_file_load_picture (file, host, &storage, error);
  return picture ? lat_frame_from_stored (file->path, picture, &storage, error) : NULL;
}

/* Whether FORMAT's reader ignores the orientation tag.  The other readers turn their pictures
 * upright themselves.  */
static gboolean
is_read_as_stored (LatFormat format)
{
  return format == LAT_FORMAT_JPEG || format == LAT_FORMAT_PNG || format == LAT_FORMAT_TIFF
         || format == LAT_FORMAT_RAW;
}

LatFrame *
lat_file_load (const LatFile *file, LatHostLoader host, LatLoading how, GError **error)
{
  g_autoptr (LatFrame) stored = decode (file, host, how, error);
  LatFrame *frame = stored ? lat_frame_turned (stored,
                                               is_read_as_stored (file->header.format)
                                                       && how != LAT_LOAD_THUMBNAIL
                                                   ? file->tags.orientation
                                                   : 1,
                                               FALSE, error)
                           : NULL;

  if (!frame)
    return NULL;
  frame->path = g_strdup (file->path);
  frame->tags = file->tags;
  if (file->header.floating)
    frame->origin = LAT_FROM_SENSOR;
  else
    lat_frame_mask_filler (frame);
  return frame;
}

gboolean
lat_sides_match (gint one, gint other)
{
  return ABS (one - other) <= CLAMP (MIN (one, other) / 150, 0, MOST_SIZE_DIFFERENCE);
}

gboolean
lat_check_same_size (const gchar *const *names, const gint *widths, const gint *heights, gint count,
                     GError **error)
{
  gint usual = 0;

  for (gint i = 0, most = 0; i < count; i++)
    {
      gint alike = 0;

      for (gint k = 0; k < count; k++)
        alike += widths[k] == widths[i] && heights[k] == heights[i];
      if (alike > most)
        {
          most = alike;
          usual = i;
        }
    }
  for (gint i = 0; i < count; i++)
    if (!lat_sides_match (widths[i], widths[usual])
        || !lat_sides_match (heights[i], heights[usual]))
      return lat_fail (
          error, LAT_ERROR_INPUT,
          _ ("'%s' is %dx%d pixels, but '%s' is %dx%d. All frames must have the same size."),
          names[i], widths[i], heights[i], names[usual], widths[usual], heights[usual]);
  return TRUE;
}

static gboolean
check_headers (const GPtrArray *files, GError **error)
{
  const gchar *names[LAT_MAX_FRAMES];
  gint widths[LAT_MAX_FRAMES], heights[LAT_MAX_FRAMES], n_known = 0;
  gdouble bytes = 0;

  for (guint i = 0; i < files->len; i++)
    {
      const LatFile *file = files->pdata[i];
      const LatHeader *header = &file->header;
      const gdouble pixels = (gdouble) header->width * header->height;
      /* Which way up they belong is settled later.  */
      const gboolean turn
          = n_known > 0 && (header->width < header->height) != (widths[0] < heights[0]);

      if (pixels == 0)
        continue;
      names[n_known] = file->path;
      widths[n_known] = turn ? header->height : header->width;
      heights[n_known++] = turn ? header->width : header->height;
      bytes += pixels
                   * (header->floating                   ? 12
                      : header->format == LAT_FORMAT_RAW ? 6
                                                         : 3)
               + ANALYSIS_BYTES_A_PIXEL * fmin (pixels, ANALYSIS_PIXELS);
    }
  return lat_check_same_size (names, widths, heights, n_known, error)
         && lat_check_memory (bytes, error);
}

/* Gives all RAW frames their median white balance.  A camera on automatic white balance chooses a
 * new one for each frame.  */
static void
share_balance (GPtrArray *files)
{
  for (gint c = 0; c < 3; c++)
    {
      gfloat gains[LAT_MAX_FRAMES];
      gsize count = 0;

      for (guint i = 0; i < files->len; i++)
        if (((LatFile *) files->pdata[i])->header.format == LAT_FORMAT_RAW)
          gains[count++] = ((LatFile *) files->pdata[i])->balance[c];
      for (guint i = 0; i < files->len; i++)
        ((LatFile *) files->pdata[i])->balance[c] = lat_select (gains, count, 50);
    }
}

/* Cameras declare Adobe RGB only in an Exif tag.  If most frames have that tag, assume it for those
 * that have lost all their tags.  */
static void
share_colour_space (GPtrArray *files)
{
  guint n_adobe = 0;

  for (guint i = 0; i < files->len; i++)
    n_adobe += ((LatFile *) files->pdata[i])->tags.adobe_rgb;
  for (guint i = 0; 2 * n_adobe > files->len && i < files->len; i++)
    {
      LatTags *tags = &((LatFile *) files->pdata[i])->tags;

      tags->adobe_rgb |= tags->seconds == 0 && tags->taken == 0;
    }
}

GPtrArray *
lat_bracket_inspect (const gchar *const *paths, gint count, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_file_free);

  if (!lat_check_frame_count (count, error))
    return NULL;
  for (gint i = 0; i < count; i++)
    {
      LatFile *file = lat_file_inspect (paths[i], error);

      if (!file)
        return NULL;
      g_ptr_array_add (files, file);
      /* In a bracket of Dual Pixel or pixel-shift files, each file is one exposure.  */
      const gint n_frames = count == 1 || lat_raw_holds_bracket (file->path, &file->header)
                                ? file->header.n_frames
                                : 1;
      for (gint shot = 1; shot < n_frames; shot++)
        {
          LatFile *more = g_memdup2 (file, sizeof *file);

          more->path = g_strdup (file->path);
          more->shot = shot;
          g_ptr_array_add (files, more);
        }
    }
  if (!lat_check_frame_count ((gint) files->len, error))
    return NULL;
  share_balance (files);
  share_colour_space (files);
  return check_headers (files, error) ? g_steal_pointer (&files) : NULL;
}

typedef struct
{
  const LatFile *file;
  LatLoading how;
  LatFrame *frame;
  GError *error;
  GThread *thread;
} Loading;

static gpointer
load_alone (gpointer data)
{
  Loading *job = data;

  job->frame = lat_file_load (job->file, NULL, job->how, &job->error);
  return NULL;
}

static GPtrArray *
load_all (const GPtrArray *files, LatHostLoader host, LatLoading how, const LatProgress *progress,
          GError **error)
{
  g_autoptr (GPtrArray) frames = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_frame_unref);
  Loading jobs[LAT_MAX_FRAMES] = { { 0 } };
  /* One thread decodes each file.  Starting more threads than there are cores lets the system
   * share, say, three files evenly between two cores.  */
  const guint n_threads = lat_thread_count (), at_once = n_threads > 1 ? 2 * n_threads - 1 : 1;
  GError *first_error = NULL;

  for (guint done = 0, started = 0; done < started || (!first_error && done < files->len); done++)
    {
      for (; !first_error && started < MIN (done + at_once, files->len); started++)
        {
          jobs[started] = (Loading){ .file = files->pdata[started], .how = how };
          if (!lat_file_needs_host (jobs[started].file))
            jobs[started].thread = g_thread_try_new ("decoder", load_alone, &jobs[started], NULL);
        }

      Loading *job = &jobs[done];
      if (job->thread)
        g_thread_join (job->thread);
      else if (!first_error)
        job->frame = lat_file_load (files->pdata[done], host, how, &job->error);
      if (job->frame)
        g_ptr_array_add (frames, job->frame);
      if (!first_error)
        first_error = g_steal_pointer (&job->error);
      if (!first_error)
        lat_progress (progress, (done + 1.0) / files->len, &first_error);
      g_clear_error (&job->error);
    }
  if (first_error)
    {
      g_propagate_error (error, first_error);
      return NULL;
    }
  return g_steal_pointer (&frames);
}

GPtrArray *
lat_bracket_load (const GPtrArray *files, LatHostLoader host, const LatProgress *progress,
                  GError **error)
{
  return load_all (files, host, LAT_LOAD_WHOLE, progress, error);
}

GPtrArray *
lat_bracket_load_rough (const GPtrArray *files, const LatProgress *progress)
{
  const LatFormat format = ((LatFile *) files->pdata[0])->header.format;

  for (guint i = 0; i < files->len; i++)
    if (((LatFile *) files->pdata[i])->header.format != format)
      return NULL;
  return format == LAT_FORMAT_JPEG || format == LAT_FORMAT_RAW
             ? load_all (files, NULL, LAT_LOAD_ROUGH, progress, NULL)
             : NULL;
}

gboolean
lat_bracket_needs_host (const GPtrArray *files)
{
  for (guint i = 0; i < files->len; i++)
    if (lat_file_needs_host (files->pdata[i]))
      return TRUE;
  return FALSE;
}
