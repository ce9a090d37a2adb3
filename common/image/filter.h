/* A tool analyses a reduced picture once, and returns a filter.  The filter can then be applied to
 * any span of the picture, at any scale and on any thread.  Previews and final renders therefore
 * run the same code.  */
#pragma once

#include "image/picture.h"

typedef struct LatFilter LatFilter;
struct LatFilter
{
  void (*apply) (const LatFilter *filter, LatSpan *span);
  void (*clear) (LatFilter *filter); /* or NULL */
  GString *notes;
};

/* Allocates a zeroed, reference-counted struct of SIZE bytes that starts with a LatFilter.  CLEAR
 * frees its other members.  */
gpointer lat_filter_new (gsize size, void (*apply) (const LatFilter *, LatSpan *),
                         void (*clear) (LatFilter *));
LatFilter *lat_filter_ref (LatFilter *filter);
void lat_filter_unref (LatFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFilter, lat_filter_unref)

/* Returns a new filter that applies FIRST and then SECOND.  It holds a reference to both.  */
LatFilter *lat_filter_chain (LatFilter *first, LatFilter *second);

/* A source that applies FILTER to INPUT, blended by SELECTION if there is one.  It needs no
 * freeing.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  const LatFilter *filter;
  const LatPlane *selection;
  gboolean removed; /* give the difference: the input minus the filtered result */
} LatFiltered;

/* SELECTION may be NULL.  The result borrows all three.  */
LatFiltered lat_filtered (const LatSource *input, const LatFilter *filter,
                          const LatPlane *selection);
