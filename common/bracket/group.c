/* Shots are sorted into streams, one for each camera, picture size and use of flash.  Each stream
 * is then cut into brackets by sequence.c.  */
#include "bracket/group.h"

#include "base/parallel.h"
#include "base/limits.h"
#include "bracket/sequence.h"
#include "formats/raw/raw.h"

/* Larger pictures with no thumbnail are decoded only if the tags leave doubt.  */
#define CHEAP_PIXELS 4e6
#define NEARBY_SECONDS 120

typedef struct
{
  LatEntry *entry;
  LatShotInfo info;
  gint index;   /* in the order of names */
  gdouble time; /* corrected for clock changes; a file with none takes the previous file's */
  gint stream, group;
  gboolean damaged;
  gboolean complete; /* it holds a whole bracket, or is merged already */
} Shot;

static gboolean
is_complete (const LatFile *file)
{
  return lat_raw_holds_bracket (file->path, &file->header)
         || (file->header.floating
             && (file->tags.seconds == 0 || file->header.format == LAT_FORMAT_RAW));
}

static void
set_times (Shot *shots, guint count)
{
  gdouble last = 0, correction = 0;

  for (guint i = 0; i < count; i++)
    {
      const gdouble jump = i > 0 && shots[i].info.tags && shots[i - 1].info.tags
                               ? lat_clock_jump (&shots[i - 1].info, &shots[i].info)
                               : 0;

      correction = i > 0 && shots[i].info.number == shots[i - 1].info.number + 1
                       ? correction + fmax (-jump, 0)
                       : 0;
      shots[i].time = last = shots[i].info.tags && shots[i].info.tags->taken > 0
                                 ? shots[i].info.tags->taken + correction
                                 : last;
    }
}

static gint64
pixels_of (const Shot *shot)
{
  return (gint64) shot->entry->file->header.width * shot->entry->file->header.height;
}

static gboolean
have_one_size (const Shot *a, const Shot *b)
{
  const LatHeader *one = &a->entry->file->header, *other = &b->entry->file->header;

  return lat_sides_match (MAX (one->width, one->height), MAX (other->width, other->height))
         && lat_sides_match (MIN (one->width, one->height), MIN (other->width, other->height));
}

/* The shot whose tags name the camera of shot I.  A frame without tags takes the camera of the
 * previous file, or else of the next, if that has the same size.  */
static const Shot *
camera_of (const Shot *shots, gint count, gint i)
{
  const LatTags *own = shots[i].info.tags;

  for (gint k = i - 1; !own->model && own->taken == 0 && k <= i + 1; k += 2)
    if (k >= 0 && k < count && shots[k].info.tags && shots[k].info.tags->model
        && have_one_size (&shots[k], &shots[i]))
      {
        const gint beyond = 2 * i - k;

        if (beyond < 0 || beyond >= count || !shots[beyond].info.tags
            || shots[beyond].info.tags->model || !have_one_size (&shots[beyond], &shots[i]))
          return &shots[k];
      }
  return &shots[i];
}

static void
set_streams (Shot *shots, gint count)
{
  /* For each camera and kind of shot, the first shot of each size.  */
  g_autoptr (GHashTable) firsts
      = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_ptr_array_unref);

  for (gint i = 0; i < count; i++)
    {
      const LatFile *file = shots[i].entry->file;

      shots[i].stream = i;
      shots[i].damaged = !file;
      shots[i].complete = file && is_complete (file);
      if (!file || shots[i].complete || file->tags.blend || file->tags.marked)
        continue;

      const LatTags *camera = camera_of (shots, count, i)->info.tags;
      gchar *key = g_strdup_printf ("%p %p %d %d", (gconstpointer) camera->model,
                                    (gconstpointer) camera->serial, file->tags.flash,
                                    file->tags.composite);
      GPtrArray *sizes = g_hash_table_lookup (firsts, key);

      g_hash_table_insert (firsts, key,
                           sizes = sizes ? g_ptr_array_ref (sizes) : g_ptr_array_new ());
      for (guint k = 0; k < sizes->len && shots[i].stream == i; k++)
        if (have_one_size (sizes->pdata[k], &shots[i]))
          shots[i].stream = ((Shot *) sizes->pdata[k])->stream;
      if (shots[i].stream == i)
        g_ptr_array_add (sizes, &shots[i]);
    }
}

static gint
by_time (gconstpointer a, gconstpointer b)
{
  const Shot *one = a, *other = b;

  return one->time != other->time ? (one->time < other->time ? -1 : 1) : one->index - other->index;
}

static gint
by_stream (gconstpointer a, gconstpointer b)
{
  const Shot *one = a, *other = b;

  return one->stream != other->stream ? one->stream - other->stream : by_time (a, b);
}

static gint
by_index (gconstpointer a, gconstpointer b)
{
  return ((const Shot *) a)->index - ((const Shot *) b)->index;
}

typedef struct
{
  const Shot *shots;
  LatShotInfo *infos;
  gboolean thoroughly;
  gint first;
} ThumbnailJob;

static void
load_thumbnail (const ThumbnailJob *job, gint i, LatHostLoader host)
{
  if (!job->infos[i].thumbnail)
    job->infos[i].thumbnail = lat_thumbnail_new (
        job->shots[i].entry->file, host,
        !job->thoroughly && (gdouble) pixels_of (&job->shots[i]) > CHEAP_PIXELS);
}

static void
load_thumbnail_without_host (gpointer data, gint index)
{
  const ThumbnailJob *job = data;

  load_thumbnail (job, job->first + index, NULL);
}

static gboolean
load_thumbnails (ThumbnailJob *job, gint count, LatHostLoader host, const LatProgress *progress,
                 GError **error)
{
  const gint at_once = 4 * lat_thread_count ();

  for (job->first = 0; count > 1 && job->first < count; job->first += at_once)
    {
      const gint end = MIN (job->first + at_once, count);

      lat_parallel_for (end - job->first, LAT_HEAVY, load_thumbnail_without_host, job);
      for (gint i = job->first; i < end; i++)
        if (lat_file_needs_host (job->shots[i].entry->file))
          load_thumbnail (job, i, host);
      if (!lat_progress (progress, 0.5 + 0.5 * end / count, error))
        return FALSE;
    }
  return TRUE;
}

static gint
end_of_group (const gboolean *starts, gint start, gint count)
{
  do
    start++;
  while (start < count && !starts[start]);
  return start;
}

/* Cuts shots into brackets with the help of their thumbnails, where the tags alone leave doubt.  A
 * shot that has no exposure tag and cannot be decoded is marked as damaged.  */
static gboolean
cut_by_thumbnails (Shot *shots, gint count, LatHostLoader host, const LatProgress *progress,
                   GError **error)
{
  g_autofree LatShotInfo *infos = g_new (LatShotInfo, count);
  g_autofree gboolean *starts = g_new0 (gboolean, count);
  g_autofree Shot **seen = g_new (Shot *, count);
  ThumbnailJob job = { shots, infos, FALSE, 0 };
  gint n_seen = 0;

  for (gint i = 0; i < count; i++)
    infos[i] = shots[i].info;

  gboolean going = load_thumbnails (&job, count, host, progress, error);
  job.thoroughly = going && !lat_cut_sequence (infos, count, starts) && count > 1;
  if (job.thoroughly)
    going = load_thumbnails (&job, count, host, progress, error);
  for (gint i = 0; i < count; i++)
    {
      shots[i].damaged = job.thoroughly && !infos[i].thumbnail && infos[i].tags->seconds == 0
                         && !lat_file_needs_host (shots[i].entry->file);
      seen[n_seen] = &shots[i];
      infos[n_seen] = infos[i];
      n_seen += !shots[i].damaged;
    }
  if (job.thoroughly)
    lat_cut_sequence (infos, n_seen, starts);
  for (gint start = 0, end; start < n_seen; start = end)
    {
      end = end_of_group (starts, start, n_seen);
      if (lat_ends_in_blend (infos + start, end - start))
        seen[end - 1]->entry->file->tags.blend = TRUE;
      for (gint i = start; i < end && !seen[i]->entry->file->tags.blend; i++)
        seen[i]->group = seen[start]->index;
    }
  for (gint i = 0; i < n_seen; i++)
    g_free (infos[i].thumbnail);
  return going;
}

/* Cuts one stream into brackets.  A group's number is the index of its first shot.  Pictures are
 * decoded only where the tags leave doubt.  */
static gboolean
cut_stream (Shot *shots, gint count, LatHostLoader host, const LatProgress *progress,
            GError **error)
{
  g_autofree LatShotInfo *infos = g_new (LatShotInfo, count);
  g_autofree gboolean *starts = g_new0 (gboolean, count);
  gint in_doubt = 0;

  for (gint i = 0; i < count; i++)
    infos[i] = shots[i].info;
  lat_cut_sequence (infos, count, starts);
  for (gint start = 0, end; start < count; start = end)
    {
      end = end_of_group (starts, start, count);
      if (!lat_tags_prove_bracket (infos + start, end - start))
        continue;
      if (start - in_doubt > 1
          && !cut_by_thumbnails (shots + in_doubt, start - in_doubt, host, progress, error))
        return FALSE;
      for (gint i = start; i < end; i++)
        shots[i].group = shots[start].index;
      in_doubt = end;
    }
  return count - in_doubt < 2
         || cut_by_thumbnails (shots + in_doubt, count - in_doubt, host, progress, error);
}

/* Whether MEMBER's group seems to be one frame short.  Brackets are assumed to have an odd number
 * of frames, unless the card's other brackets show otherwise.  SIZES has each group's size, and
 * LENGTHS the number of groups of each size.  */
static gboolean
lacks_a_frame (const Shot *member, const gint *sizes, const gint *lengths)
{
  if (!member || member->complete)
    return FALSE;

  const gint size = sizes[member->group], n_alike = lengths[size], n_longer = lengths[size + 1];
  return size % 2 == 0 ? n_alike == 1 || n_longer > 0 : n_longer > n_alike;
}

/* Whether BEFORE's and AFTER's groups are the two ends of one bracket that has lost its middle.  */
static gboolean
are_halves (const Shot *before, const Shot *after, const gint *sizes, const gint *lengths)
{
  if (!before || !after || before->complete || after->complete || before->stream != after->stream
      || fabs (after->time - before->time) > NEARBY_SECONDS)
    return FALSE;

  const gint whole = sizes[before->group] + 1 + sizes[after->group];
  return whole == 3
         || (whole <= LAT_MAX_FRAMES
             && lengths[whole]
                    > MAX (lengths[sizes[before->group]], lengths[sizes[after->group]]) - 2
             && lengths[whole] > 0);
}

/* Puts each damaged file into the bracket that it was probably a frame of, so that the bracket
 * fails and is not merged incomplete.  SHOTS are sorted by name.  */
static void
place_damaged (Shot *shots, gint count)
{
  g_autofree gint *sizes = g_new0 (gint, count + 2), *lengths = g_new0 (gint, count + 2);
  const Shot *before = NULL;

  for (gint i = 0; i < count; i++)
    sizes[shots[i].group] += !shots[i].damaged;
  for (gint i = 0; i < count; i++)
    lengths[sizes[i]]++;
  for (gint i = 0, next = 0; i < count; i++)
    {
      while (next < count && (next < i || shots[next].damaged))
        next++;

      const Shot *after = next < count ? &shots[next] : NULL;
      if (!shots[i].damaged)
        {
          before = &shots[i];
          continue;
        }
      if (before && after && before->group != after->group
          && are_halves (before, after, sizes, lengths))
        {
          const gint joined = after->group;

          sizes[before->group] += sizes[joined];
          for (gint k = next; k < count; k++)
            shots[k].group = shots[k].group == joined ? before->group : shots[k].group;
        }

      const Shot *host = before
                                 && ((after && before->group == after->group)
                                     || lacks_a_frame (before, sizes, lengths))
                             ? before
                         : lacks_a_frame (after, sizes, lengths) ? after
                                                                 : NULL;
      if (!host || sizes[host->group] >= count)
        continue;
      shots[i].group = host->group;
      shots[i].time = host->time;
      lengths[sizes[host->group]]--;
      lengths[++sizes[host->group]]++;
    }
}

static gboolean
find_brackets (Shot *shots, gint count, LatHostLoader host, const LatProgress *progress,
               GError **error)
{
  set_streams (shots, count);
  qsort (shots, count, sizeof *shots, by_stream);
  for (gint first = 0, end; first < count; first = end)
    {
      for (end = first + 1; end < count && shots[end].stream == shots[first].stream;)
        end++;
      if (end - first > 1 && !cut_stream (shots + first, end - first, host, progress, error))
        return FALSE;
    }
  qsort (shots, count, sizeof *shots, by_index);
  place_damaged (shots, count);
  return TRUE;
}

static void
free_group (gpointer data)
{
  LatGroup *group = data;

  g_ptr_array_unref (group->paths);
  g_clear_pointer (&group->twins, g_ptr_array_unref);
  g_free (group);
}

GPtrArray *
lat_groups_new (void)
{
  return g_ptr_array_new_with_free_func (free_group);
}

/* The note for shot I, which is a group by itself; or NULL.  SHOTS are sorted by time.  */
static const gchar *
why_alone (const Shot *shots, gint count, gint i, LatGroup *const *by_id)
{
  const LatTags *tags = shots[i].info.tags;

  for (gint k = MAX (i - 3, 0);
       tags && (tags->flash || tags->blend || tags->composite) && k <= MIN (i + 3, count - 1); k++)
    if (by_id[shots[k].group]->paths->len > 1
        && fabs (shots[k].time - shots[i].time) <= NEARBY_SECONDS)
      return !tags->flash
                 ? _ ("This picture is a blend of exposures already, so it was not merged with "
                      "the bracket beside it.")
                 : _ ("The flash fired for this frame, so it was not merged with the "
                      "bracket beside it.");
  return NULL;
}

static GPtrArray *
gather (const Shot *shots, gint count)
{
  GPtrArray *groups = lat_groups_new ();
  g_autofree LatGroup **by_id = g_new0 (LatGroup *, count + 1);

  for (gint i = 0; i < count; i++)
    {
      LatGroup **group = &by_id[shots[i].group];

      if (!*group)
        {
          g_ptr_array_add (groups, *group = g_new0 (LatGroup, 1));
          (*group)->paths = g_ptr_array_new_with_free_func (g_free);
        }
      g_ptr_array_add ((*group)->paths, g_strdup (shots[i].entry->path));
      if (shots[i].entry->twin && !(*group)->twins)
        (*group)->twins = g_ptr_array_new_with_free_func (g_free);
    }
  for (gint i = 0; i < count; i++)
    {
      LatGroup *group = by_id[shots[i].group];

      if (group->twins)
        g_ptr_array_add (group->twins, g_strdup (shots[i].entry->twin ? shots[i].entry->twin
                                                                      : shots[i].entry->path));
      if (group->paths->len == 1)
        group->note = why_alone (shots, count, i, by_id);
    }
  return groups;
}

GPtrArray *
lat_group_card (const gchar *const *places, const LatGrouping *how, const LatProgress *progress,
                GError **error)
{
  g_autoptr (GArray) entries = lat_card_list (places, how->skipped, progress, error);

  if (!entries)
    return NULL;
  lat_card_pair_twins (entries, how->prefer_raw);

  const gint count = (gint) entries->len;
  g_autofree Shot *shots = g_new (Shot, count + 1);
  for (gint i = 0; i < count; i++)
    {
      LatEntry *entry = &g_array_index (entries, LatEntry, i);

      shots[i] = (Shot){ .entry = entry,
                         .info = { entry->file ? &entry->file->tags : NULL, entry->number, NULL },
                         .index = i,
                         .group = i };
    }
  set_times (shots, count);
  if (how->count == 0 && !find_brackets (shots, count, how->host, progress, error))
    return NULL;
  qsort (shots, count, sizeof *shots, by_time);
  for (gint i = 0; how->count > 0 && i < count; i++)
    shots[i].group = i / how->count;
  return gather (shots, count);
}
