/* One analysis for a dialog: what went in, and all that there is to show of it.  */
#pragma once

#include "develop/chain.h"
#include "image/view.h"
#include "plot.h"

typedef struct
{
  LatView view;
  gboolean is_hdr; /* so the viewing exposure applies */
} LatAspect;

/* Reference-counted.  A worker fills it in; after that nothing changes it.  */
typedef struct LatOutcome LatOutcome;
struct LatOutcome
{
  void (*analyse) (LatOutcome *outcome, const LatProgress *progress);
  guint serial;
  LatSettings *settings;

  /* For a filter, or a gain map.  */
  const LatTool *tool;
  LatPicture *picture;
  LatPicture *second; /* the selection, in its first channel; or the finished picture; or NULL */

  /* For a merge; with OPTIONS, for all the tools.  */
  GPtrArray *frames;
  gboolean rough; /* they stand in for those that are still being read */
  gchar *options;
  LatOutcome *earlier; /* to save work by; dropped once analysed */

  GError *error; /* if set, nothing below is */
  LatFilter *filter;
  LatMerge *merge;
  LatDevelopment *development;
  LatShotView reference;
  LatPicture *proxies[2];
  LatAspect before, after, alternative;

  /* A new plane, stretched over the picture: shares of a tint, or stops up to OVERLAY_STOPS.  */
  LatPlane *(*find_overlay) (const LatOutcome *outcome);
  gfloat overlay_stops;
  LatChart chart;
  const gchar *notes;
};

LatOutcome *lat_outcome_new (const LatSettings *settings);
LatOutcome *lat_outcome_ref (LatOutcome *outcome);
void lat_outcome_unref (LatOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatOutcome, lat_outcome_unref)

/* The kinds of analysis.  They touch neither GTK nor GIMP.  */
void lat_outcome_analyse_filter (LatOutcome *outcome, const LatProgress *progress);
void lat_outcome_analyse_merge (LatOutcome *outcome, const LatProgress *progress);
void lat_outcome_analyse_all (LatOutcome *outcome, const LatProgress *progress);
void lat_outcome_analyse_shine (LatOutcome *outcome, const LatProgress *progress);
