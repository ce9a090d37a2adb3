/* One run of a dialog's tool: its input, and everything that the preview can show of its
 * result.  */
#pragma once

#include "develop/chain.h"
#include "image/view.h"
#include "widgets/plot.h"

/* One way to show a picture.  */
typedef struct
{
  LatView view;
  gboolean is_hdr; /* so the viewing exposure applies */
} LatRendition;

typedef enum
{
  LAT_OVERLAY_AREA,     /* ghosts, or where a tool acts */
  LAT_OVERLAY_GAINS,    /* the stops by which an HDR screen shows more */
  LAT_OVERLAY_CLIPPING, /* found in the pixels on show */
  LAT_N_OVERLAYS
} LatOverlay;

/* Reference-counted.  A worker fills it in; after that nothing changes it.  */
typedef struct LatAnalysis LatAnalysis;

struct LatAnalysis
{
  void (*analyse) (LatAnalysis *analysis, const LatProgress *progress);
  guint serial;
  LatSettings *settings;

  /* For a filter, or a gain map.  */
  const LatTool *tool;
  LatPicture *picture;
  LatPicture *second; /* the selection, in its first channel; or the finished picture; or NULL */

  /* For a merge; with OPTIONS, for all the tools.  */
  GPtrArray *frames;
  gboolean rough;   /* the frames are small stand-ins for those being read */
  gint shown_frame; /* in the merge's place, counted from 1; or 0 */
  gchar *options;
  LatAnalysis *earlier; /* its results may be reused; dropped once analysed */

  GError *error; /* if set, nothing below is */
  LatFilter *filter;
  LatMerge *merge; /* NULL also for a file that was merged already */
  LatDevelopment *development;
  const LatFilter *flare; /* Remove Lens Flare's filter, or NULL */
  LatShotView reference, frame;
  LatPicture *proxies[3]; /* of the reference frame, the merge, and the frame on show */
  LatRendition before, after, alternative;

  /* Each returns a new plane that is stretched over the picture.  It holds the strength of a tint
   * from 0 to 1, or stops up to HEADROOM.  Any may be NULL.  */
  LatPlane *(*find_overlay[LAT_N_OVERLAYS]) (const LatAnalysis *analysis);
  gfloat headroom;
  LatChart chart;
  const gchar *notes;
};

/* Returns a new analysis with a copy of SETTINGS.  The caller fills in the input.  */
LatAnalysis *lat_analysis_new (const LatSettings *settings);
LatAnalysis *lat_analysis_ref (LatAnalysis *analysis);
void lat_analysis_unref (LatAnalysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatAnalysis, lat_analysis_unref)

/* The kinds of analysis.  They touch neither GTK nor GIMP.  */
void lat_analyse_filter (LatAnalysis *analysis, const LatProgress *progress);
void lat_analyse_merge (LatAnalysis *analysis, const LatProgress *progress);
void lat_analyse_all (LatAnalysis *analysis, const LatProgress *progress);
void lat_analyse_gains (LatAnalysis *analysis, const LatProgress *progress);
