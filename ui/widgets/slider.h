/* A parameter's number, as a slider with a field beside it.  */
#pragma once

#include "settings/param.h"
#include "widgets/widgets.h"

/* Adds a row to BOX, and returns it.  CHANGED is called with DATA and the number, which is LAT_AUTO
 * for the parameter's word.  A double click on the slider gives the default.  */
GtkWidget *lat_slider_add (GtkWidget *box, const gchar *label, const LatParam *param, gdouble value,
                           void (*changed) (gpointer data, gdouble number), gpointer data);
