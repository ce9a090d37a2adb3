/* Shots are sorted into streams, one for each camera, size and kind of light, and each stream is
 * cut into brackets.  */
#include "bracket/group.h"

#include "base/parallel.h"
#include "bracket/sequence.h"

/* Larger pictures with no thumbnail are decoded only if the tags leave doubt.  */
#define CHEAP_PIXELS 4e6
#define NEARBY_SECONDS 120

typedef struct
{
  LatEntry *entry;
  LatClue clue;
  gint index;   /* in the order of names */
  gdouble time; /* by a clock that never jumps back; or that of the file before */
  gint stream, group;
} Shot;

static gboolean
is_complete (const LatFile *file)
{
  return file->header.n_frames > 1
         || (file->header.floating
             && (file->tags.seconds == 0 || file->header.format == LAT_FORMAT_RAW));
}

static void
set_times (Shot *shots, guint count)
{
  gdouble last = 0, correction = 0;

  for (guint i = 0; i < count; i++)
    {
      const gdouble jump = i > 0 && shots[i].clue.tags && shots[i - 1].clue.tags
                               ? lat_clock_jump (&shots[i - 1].clue, &shots[i].clue)
                               : 0;

      correction = i > 0 && shots[i].clue.number == shots[i - 1].clue.number + 1
                       ? correction + fmax (-jump, 0)
                       : 0;
      shots[i].time = last = shots[i].clue.tags && shots[i].clue.tags->taken > 0
                                 ? shots[i].clue.tags->taken + correction
                                 : last;
    }
}

static gint64
pixels_of (const Shot *shot)
{
  return (gint64) shot->entry->file->header.width * shot->entry->file->header.height;
}

/* A frame that has lost its tags goes with the file before it, or else after it, that has its size.
 */
static const Shot *
camera_of (const Shot *shots, gint count, gint i)
{
  const LatTags *own = shots[i].clue.tags;

  for (gint k = i - 1; !own->model && own->taken == 0 && k <= i + 1; k += 2)
    if (k >= 0 && k < count && shots[k].clue.tags && shots[k].clue.tags->model
        && pixels_of (&shots[k]) == pixels_of (&shots[i]))
      {
        const gint beyond = 2 * i - k;

        if (beyond < 0 || beyond >= count || !shots[beyond].clue.tags
            || shots[beyond].clue.tags->model
            || pixels_of (&shots[beyond]) != pixels_of (&shots[i]))
          return &shots[k];
      }
  return &shots[i];
}

static void
set_streams (Shot *shots, gint count)
{
  g_autoptr (GHashTable) firsts = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (gint i = 0; i < count; i++)
    {
      const LatFile *file = shots[i].entry->file;

      shots[i].stream = i;
      if (!file || is_complete (file) || file->tags.blend)
        continue;

      const LatTags *camera = camera_of (shots, count, i)->clue.tags;
      gchar *key = g_strdup_printf ("%p %p %d %" G_GINT64_FORMAT, (gconstpointer) camera->model,
                                    (gconstpointer) camera->serial, file->tags.flash,
                                    pixels_of (&shots[i]));
      const Shot *first = g_hash_table_lookup (firsts, key);
      shots[i].stream = first ? first->stream : i;
      g_hash_table_insert (firsts, key, &shots[i]);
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
  LatClue *clues;
  gboolean thoroughly;
  gint first;
} Looking;

static void
look_at (const Looking *job, gint i, LatHostLoader host)
{
  if (!job->clues[i].glimpse)
    job->clues[i].glimpse
        = lat_glimpse (job->shots[i].entry->file, host,
                       !job->thoroughly && (gdouble) pixels_of (&job->shots[i]) > CHEAP_PIXELS);
}

static void
look_unaided (gpointer data, gint index)
{
  const Looking *job = data;

  look_at (job, job->first + index, NULL);
}

static gboolean
look_at_all (Looking *job, gint count, LatHostLoader host, const LatProgress *progress,
             GError **error)
{
  const gint at_once = 4 * lat_thread_count ();

  for (job->first = 0; count > 1 && job->first < count; job->first += at_once)
    {
      const gint end = MIN (job->first + at_once, count);

      lat_parallel_for (end - job->first, LAT_HEAVY, look_unaided, job);
      for (gint i = job->first; i < end; i++)
        if (lat_file_needs_host (job->shots[i].entry->file))
          look_at (job, i, host);
      if (!lat_progress (progress, 0.5 + 0.5 * end / count, error))
        return FALSE;
    }
  return TRUE;
}

/* Each group takes the index of its first shot.  */
static gboolean
cut_stream (Shot *shots, gint count, LatHostLoader host, const LatProgress *progress,
            GError **error)
{
  g_autofree LatClue *clues = g_new (LatClue, count);
  g_autofree gboolean *starts = g_new0 (gboolean, count);
  Looking job = { shots, clues, FALSE, 0 };

  for (gint i = 0; i < count; i++)
    clues[i] = shots[i].clue;

  gboolean going = look_at_all (&job, count, host, progress, error);
  if (going && !lat_cut_sequence (clues, count, starts))
    {
      job.thoroughly = TRUE;
      going = look_at_all (&job, count, host, progress, error);
      lat_cut_sequence (clues, count, starts);
    }
  for (gint i = 0; i < count; i++)
    {
      shots[i].group = starts[i] || i == 0 ? shots[i].index : shots[i - 1].group;
      g_free (clues[i].glimpse);
    }
  return going;
}

/* Cameras shoot odd numbers of frames, unless the card's other brackets show otherwise.  SIZES are
 * the groups', and LENGTHS how many groups have each size.  */
static gboolean
lacks_a_frame (const Shot *member, const gint *sizes, const gint *lengths)
{
  if (!member || is_complete (member->entry->file))
    return FALSE;

  const gint size = sizes[member->group], n_alike = lengths[size], n_longer = lengths[size + 1];
  return size % 2 == 0 ? n_alike == 1 || n_longer > 0 : n_longer > n_alike;
}

/* SHOTS are in the order of names.  */
static void
place_unreadable (Shot *shots, gint count)
{
  g_autofree gint *sizes = g_new0 (gint, count + 2), *lengths = g_new0 (gint, count + 2);
  const Shot *before = NULL;

  for (gint i = 0; i < count; i++)
    sizes[shots[i].group] += shots[i].entry->file != NULL;
  for (gint i = 0; i < count; i++)
    lengths[sizes[i]]++;
  for (gint i = 0, next = 0; i < count; i++)
    {
      while (next < count && (next < i || !shots[next].entry->file))
        next++;

      const Shot *after = next < count ? &shots[next] : NULL;
      if (shots[i].entry->file)
        {
          before = &shots[i];
          continue;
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
  place_unreadable (shots, count);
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

/* For shot I, which is alone.  SHOTS are in the order of time.  */
static const gchar *
why_alone (const Shot *shots, gint count, gint i, LatGroup *const *by_id)
{
  const LatTags *tags = shots[i].clue.tags;

  for (gint k = MAX (i - 3, 0); tags && (tags->flash || tags->blend) && k <= MIN (i + 3, count - 1);
       k++)
    if (by_id[shots[k].group]->paths->len > 1
        && fabs (shots[k].time - shots[i].time) <= NEARBY_SECONDS)
      return tags->blend
                 ? _ ("This picture is a blend of exposures already, so it was not merged with "
                      "the bracket beside it.")
                 : _ ("The flash fired for this frame, so it was not merged with the "
                      "bracket beside it.");
  return NULL;
}

static GPtrArray *
gather (const Shot *shots, gint count)
{
  GPtrArray *groups = g_ptr_array_new_with_free_func (free_group);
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
                         .clue = { entry->file ? &entry->file->tags : NULL, entry->number, NULL },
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
