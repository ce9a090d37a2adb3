#include "image/filter.h"

gpointer
lat_filter_new (gsize size, void (*apply) (const LatFilter *, LatSpan *),
                void (*clear) (LatFilter *))
{
  LatFilter *filter = g_atomic_rc_box_alloc0 (size);

  *filter = (LatFilter){ apply, clear, g_string_new (NULL) };
  return filter;
}

LatFilter *
lat_filter_ref (LatFilter *filter)
{
  return g_atomic_rc_box_acquire (filter);
}

static void
clear_filter (gpointer data)
{
  LatFilter *filter = data;

  if (filter->clear)
    filter->clear (filter);
  g_string_free (filter->notes, TRUE);
}

void
lat_filter_unref (LatFilter *filter)
{
  g_atomic_rc_box_release_full (filter, clear_filter);
}

static void
read_filtered (const LatSource *source, LatSpan *span)
{
  const LatFiltered *view = (const LatFiltered *) source;
  gfloat before[3][LAT_SPAN], selected[LAT_SPAN];

  view->input->read (view->input, span);
  if (!view->selection && !view->removed)
    {
      view->filter->apply (view->filter, span);
      return;
    }

  memcpy (before, span->rgb, sizeof before);
  view->filter->apply (view->filter, span);
  if (view->selection)
    lat_span_sample (span, view->selection, FALSE, selected);
  for (gint c = 0; c < 3; c++)
    for (gint i = 0; i < span->count; i++)
      {
        const gfloat share = view->selection ? selected[i] : 1;
        const gfloat after = share * span->rgb[c][i] + (1 - share) * before[c][i];

        span->rgb[c][i] = view->removed ? before[c][i] - after : after;
      }
}

LatFiltered
lat_filtered (const LatSource *input, const LatFilter *filter, const LatPlane *selection)
{
  LatFiltered view = { *input, input, filter, selection, FALSE };

  view.source.read = read_filtered;
  return view;
}

typedef struct
{
  LatFilter filter;
  LatFilter *links[2];
} Chain;

static void
apply_chain (const LatFilter *filter, LatSpan *span)
{
  for (gint k = 0; k < 2; k++)
    ((const Chain *) filter)->links[k]->apply (((const Chain *) filter)->links[k], span);
}

static void
clear_chain (LatFilter *filter)
{
  for (gint k = 0; k < 2; k++)
    lat_filter_unref (((Chain *) filter)->links[k]);
}

LatFilter *
lat_filter_chain (LatFilter *first, LatFilter *second)
{
  Chain *chain = lat_filter_new (sizeof (Chain), apply_chain, clear_chain);

  chain->links[0] = lat_filter_ref (first);
  chain->links[1] = lat_filter_ref (second);
  return &chain->filter;
}
