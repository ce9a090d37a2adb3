/* What a layer remembers of how it was made.  It is kept in parasites, and so in XCF files.  */
#pragma once

#include "settings/settings.h"

#include <libgimp/gimp.h>

/* The tool of a layer that is one of a merge's aligned frames.  */
#define LAT_FRAME_TOOL "frame"

typedef struct
{
  gchar *tool; /* NULL for a layer that Latitude did not make */
  gchar *options;
  guint source;     /* the tattoo of the layer that it was made from, or 0 */
  gchar **files;    /* the URIs that it was merged from, or NULL */
  gdouble candelas; /* the cd/m2 that 1 stands for, or 0 */
  gdouble black;    /* less light than this was not recorded; or 0 */
  gdouble contrast; /* of the camera's own pictures; or 0 */
  gboolean wraps;   /* a 360 panorama */
  gdouble stops;    /* of an aligned frame */
} LatRecord;

LatRecord lat_record_read (gint32 layer);
void lat_record_clear (LatRecord *record);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (LatRecord, lat_record_clear)

/* SETTINGS, if any, stand in for the record's tool and options.  REPORT, which may be NULL, is text
 * for people.  */
void lat_record_write (gint32 layer, const LatRecord *record, const LatSettings *settings,
                       const gchar *report);

/* The record's settings if TABLE's tool made it, or else NULL.  */
LatSettings *lat_record_settings (const LatRecord *record, const LatTable *table);
