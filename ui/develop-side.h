/* The settings of the one-step window: presets as pictures, a few controls, and folds for the rest.
 */
#pragma once

#include "dialog.h"
#include "gallery.h"

typedef struct
{
  LatDialog *dialog;
  LatGallery *gallery;
  GPtrArray *looks;       /* the settings of each of the gallery's presets */
  gconstpointer pictured; /* the picture that the gallery shows; only compared */
  GtkWidget *operators, *presets;
  GtkWidget *switches[LAT_N_STEPS]; /* NULL for a step that is always taken */
  gboolean updating;
} LatDevelopSide;

/* Adds the dialog's panes, in the order of a recipe's parts, and puts the gallery into LEFT.  */
void lat_develop_side_init (LatDevelopSide *side, LatDialog *dialog, const LatRecipe *recipe,
                            GtkWidget *left);
void lat_develop_side_clear (LatDevelopSide *side);

/* After a change of the settings.  */
void lat_develop_side_update (LatDevelopSide *side);
void lat_develop_side_show (LatDevelopSide *side, LatPicture *scene);
