/* One analysis for a dialog: what went in, and all that there is to show of it.  */
#pragma once

#include "image/view.h"
#include "merge/merge.h"
#include "plot.h"

/* Reference-counted.  A worker fills it in; after that nothing changes it.  */
typedef struct LatOutcome LatOutcome;
struct LatOutcome
{
  void (*analyse) (LatOutcome *outcome, const LatProgress *progress);
  guint serial;
  LatSettings *settings;

  /* For a filter.  */
  const LatTool *tool;
  LatPicture *picture;
  LatPicture *selection; /* in its first channel; or NULL */
  LatFilter *filter;

  /* For a merge.  */
  GPtrArray *frames;
  LatMerge *earlier, *merge;
  LatShotView reference;
  LatPicture *proxies[2];

  GError *error; /* if set, nothing below is */
  LatView before, after;
  LatPlane *overlay; /* stretched over the picture; or NULL */
  LatChart chart;
  const gchar *notes;
};

LatOutcome *lat_outcome_new (const LatSettings *settings);
LatOutcome *lat_outcome_ref (LatOutcome *outcome);
void lat_outcome_unref (LatOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatOutcome, lat_outcome_unref)

/* The two kinds of analysis.  They touch neither GTK nor GIMP.  */
void lat_outcome_analyse_filter (LatOutcome *outcome, const LatProgress *progress);
void lat_outcome_analyse_merge (LatOutcome *outcome, const LatProgress *progress);
