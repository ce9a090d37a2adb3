/* The right side of one tool's dialog: presets, a plot and the controls.  */
#pragma once

#include "panels/dialog.h"

#define LAT_SIDE_WIDTH 340

/* A curve that a tool can take from a file, through the setting KEY, and save to one.  */
typedef struct
{
  const gchar *key;
  gboolean (*save) (const LatAnalysis *analysis, const gchar *path, GError **error);
} LatCurveFile;

typedef struct
{
  LatDialog *dialog;
  const LatCurveFile *curve;
  GtkWidget *presets, *plot, *forget_file;
  GtkWidget *above, *below; /* columns over and under the controls, for the tool's own widgets */
  GtkWidget *framing;       /* the column of that fold, or NULL */
} LatSide;

/* Adds the dialog's one pane.  With a CURVE, the plot is folded away with its buttons.  */
void lat_side_init (LatSide *side, LatDialog *dialog, const LatSettings *settings,
                    const gchar *plot_title, const LatCurveFile *curve);

/* Call this after a change of the settings.  */
void lat_side_update (const LatSide *side);
