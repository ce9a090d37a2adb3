/* What can be had from a finished merge: its picture, its facts and its metadata.  */
#include "merge/merge.h"

#include "merge/align/warp.h"
#include "merge/facts.h"

LatFacts
lat_merge_facts (const LatMerge *merge)
{
  LatFacts facts = lat_measure_facts (merge->shots, merge->n_shots,
                                      lat_merge_options (merge)->response, merge->gain);

  facts.candelas = merge->candelas;
  facts.wraps = merge->canvas.overlap > 0;
  if (merge->fused)
    facts = (LatFacts){ .contrast = 1, .wraps = facts.wraps, .grey = LAT_MIDDLE_GREY };
  return facts;
}

/* Frees the frames' rows that are no longer needed once the result is finished above Y.  The result
 * reuses those pages, which lowers the peak of memory.  */
static void
discard_rows (gconstpointer data, gint y)
{
  const LatMerge *merge = data;
  const LatCanvas *canvas = &merge->canvas;

  for (const LatShot *shot = merge->shots; shot < merge->shots + merge->n_shots; shot++)
    {
      const gint n_rows = lat_shot_first_row (shot, canvas->left, canvas->top + y - LAT_TILE_MARGIN,
                                              canvas->width);

      for (gint c = 0; n_rows > 0 && c < 3; c++)
        lat_discard_pages (shot->frame->codes[c],
                           lat_depth_bytes (shot->frame->depth) * shot->frame->width * n_rows);
    }
}

static LatPicture *
render (const LatMerge *merge, gboolean last_use, GError **error)
{
  LatPicture *picture
      = merge->assembled && merge->canvas.overlap == 0
            ? lat_tiled_render (merge->assembled, last_use ? discard_rows : NULL, merge, error)
            : lat_picture_render (&merge->source, error);

  if (picture)
    picture->facts = lat_merge_facts (merge);
  return picture;
}

LatPicture *
lat_merge_render (const LatMerge *merge, GError **error)
{
  return render (merge, FALSE, error);
}

LatPicture *
lat_merge_render_destructively (LatMerge *merge, GError **error)
{
  lat_trim_heap ();
  return render (merge, TRUE, error);
}

gboolean
lat_merge_save_files (const LatMerge *merge, GError **error)
{
  const gchar *path = lat_merge_options (merge)->save_response;

  return !*path || lat_response_save (&merge->response, path, error);
}

const LatShot *
lat_merge_tagged_shot (const LatMerge *merge)
{
  for (gint k = 0; k < 2 * merge->n_shots; k++)
    {
      const gint j = merge->reference + (k % 2 ? -(k + 1) / 2 : k / 2);

      if (j >= 0 && j < merge->n_shots && merge->shots[j].frame->tags.seconds > 0)
        return &merge->shots[j];
    }
  return &merge->shots[merge->reference];
}

LatProvenance
lat_merge_provenance (const LatMerge *merge)
{
  const LatCanvas *canvas = &merge->canvas;
  const gdouble width = canvas->whole[0] - 2 * canvas->overlap, height = canvas->whole[1];
  gchar **paths = g_new0 (gchar *, merge->n_shots + 1);

  for (gint j = 0; j < merge->n_shots; j++)
    paths[j] = merge->shots[j].frame->path;
  return (LatProvenance){ lat_merge_tagged_shot (merge)->frame->path,
                          paths,
                          { (canvas->left - canvas->overlap) / width, canvas->top / height,
                            canvas->width / width, canvas->height / height },
                          merge->shots->framing != NULL };
}

void
lat_merge_locate (const LatMerge *merge, gdouble *x, gdouble *y)
{
  const LatCanvas *canvas = &merge->canvas;
  gfloat u = (gfloat) (*x + canvas->left - 0.5), v = (gfloat) (*y + canvas->top - 0.5);

  if (merge->shots->framing)
    lat_framing_map (&merge->framing, &u, &v, 1);
  *x = (u + 0.5 - canvas->overlap) / (canvas->whole[0] - 2 * canvas->overlap);
  *y = (v + 0.5) / canvas->whole[1];
}
