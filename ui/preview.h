/* The preview that all dialogs share: fit or 100%, panning, and a before and after split.  */
#pragma once

#include "outcome.h"

typedef struct LatPreview LatPreview;

typedef enum
{
  LAT_EXTRA_NONE,
  LAT_EXTRA_OVERLAY, /* tints the outcome's overlay */
  LAT_EXTRA_REMOVED  /* shows what the filter takes away */
} LatExtraView;

/* EXTRA_LABEL names the button for the EXTRA view.  The viewing exposure applies to the result
 * only if RESULT_IS_HDR.  The preview lives as long as its widget.  */
LatPreview *lat_preview_new (gboolean result_is_hdr, LatExtraView extra, const gchar *extra_label);
GtkWidget *lat_preview_widget (const LatPreview *preview);

/* With a NULL OUTCOME, it shows HINT.  */
void lat_preview_show (LatPreview *preview, LatOutcome *outcome, const gchar *hint);
