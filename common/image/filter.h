/* Analyse small, apply anywhere.  A tool studies a picture once, and the filter that results
 * changes any span of it, at any scale.  Previews and final renders share this code.  */
#pragma once

#include "image/picture.h"

typedef struct LatFilter LatFilter;
struct LatFilter
{
  void (*apply) (const LatFilter *filter, LatSpan *span);
  void (*clear) (LatFilter *filter); /* or NULL */
  GString *notes;
};

/* A zeroed struct of SIZE that starts with a LatFilter.  */
gpointer lat_filter_new (gsize size, void (*apply) (const LatFilter *, LatSpan *),
                         void (*clear) (LatFilter *));
LatFilter *lat_filter_ref (LatFilter *filter);
void lat_filter_unref (LatFilter *filter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFilter, lat_filter_unref)

/* FIRST, then SECOND.  It keeps both.  */
LatFilter *lat_filter_chain (LatFilter *first, LatFilter *second);

/* INPUT seen through FILTER, where SELECTION, if any, allows.  It owns nothing.  */
typedef struct
{
  LatSource source;
  const LatSource *input;
  const LatFilter *filter;
  const LatPlane *selection;
  gboolean removed; /* gives what the filter takes away, not what it leaves */
} LatFiltered;

/* SELECTION may be NULL.  The result borrows all three.  */
LatFiltered lat_filtered (const LatSource *input, const LatFilter *filter,
                          const LatPlane *selection);
