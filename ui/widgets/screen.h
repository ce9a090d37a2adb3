/* From linear light to the screen's own colours.  */
#pragma once

#include "image/picture.h"
#include "widgets/toolkit.h"

/* PICTURE times GAIN, through the profile of the monitor that WIDGET is on.  */
GdkPixbuf *lat_screen_pixbuf (GtkWidget *widget, const LatPicture *picture, gfloat gain);
