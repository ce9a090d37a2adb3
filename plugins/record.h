/* What a layer remembers of how it was made.  It is kept in parasites, and so in XCF files.  */
#pragma once

#include "host.h"

/* The tool of a layer that is one of a merge's aligned frames.  */
#define LAT_FRAME_TOOL "frame"

typedef struct
{
  gchar *tool; /* NULL for a layer that Latitude did not make */
  gchar *options;
  guint source;  /* the tattoo of the layer that it was made from, or 0 */
  gchar **files; /* the URIs that it was merged from, or NULL */
  LatFacts facts;
  gdouble stops;      /* of an aligned frame */
  guint tattoo;       /* the layer's own when this was written; or 0 */
  gchar *source_name; /* or NULL */
  gboolean kept;      /* an aligned frame whose moving things the merge showed */
} LatRecord;

/* Reads LAYER's record, which the caller frees with lat_record_clear().  It is all zeros if the
 * layer has none.  */
LatRecord lat_record_read (LatItem layer);
void lat_record_clear (LatRecord *record);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatRecord, lat_record_clear)

/* Attaches RECORD to LAYER.  SETTINGS, unless NULL, replace the record's tool and options.  REPORT,
 * which may be NULL, is text for the user.  */
void lat_record_write (LatItem layer, const LatRecord *record, const LatSettings *settings,
                       const gchar *report);

/* Returns the record's settings, newly allocated, if TABLE's tool made the layer; otherwise
 * NULL.  */
LatSettings *lat_record_settings (const LatRecord *record, const LatTable *table);

/* The layer that LAYER was made from, or LAT_NONE.  */
LatItem lat_record_source (LatItem layer);

/* LAYER, or the nearest of the layers that it was made from, that TABLE's tool made; or LAT_NONE.
 */
LatItem lat_record_find (LatItem layer, const LatTable *table);
