/* The settings of HDR Photo: looks as pictures, the usual controls, and a fold for each tool.  */
#pragma once

#include "panels/frames-panel.h"
#include "panels/framing-panel.h"
#include "widgets/gallery.h"

typedef struct
{
  LatDialog *dialog;
  LatGallery *gallery;
  GPtrArray *looks;       /* the settings of each of the gallery's presets */
  gconstpointer pictured; /* the picture that the gallery shows; only compared */
  LatFramesPanel frames;
  LatFramingPanel framing;
  GtkWidget *column; /* of the controls and folds */
  GtkWidget *histogram, *operators, *presets;
  GtkWidget *switches[LAT_N_TOOLS],
      *folds[LAT_N_TOOLS]; /* no switch for a tool that is always on */
  gboolean updating;
} LatPhotoSide;

/* Adds the dialog's panes, in the order of a recipe's parts.  The caller places the gallery.  */
void lat_photo_side_init (LatPhotoSide *side, LatDialog *dialog, const LatRecipe *recipe);
void lat_photo_side_clear (LatPhotoSide *side);

/* The settings in DIALOG's panes.  The recipe borrows them.  */
LatRecipe lat_photo_recipe (const LatDialog *dialog);

/* Call this after a change of the settings.  */
void lat_photo_side_update (LatPhotoSide *side);

/* Shows what ANALYSIS found.  NULL clears what was shown of the previous bracket.  */
void lat_photo_side_show (LatPhotoSide *side, const LatAnalysis *analysis);
