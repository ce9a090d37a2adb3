; The tests' words for what GIMP 3 spells its own way.

(define gimp-3? #t)
(define eight-bits PRECISION-U8-NON-LINEAR)
(define sixteen-bits PRECISION-U16-NON-LINEAR)
(define (open-image path) (car (gimp-file-load RUN-NONINTERACTIVE path)))
(define (layers image) (vector->list (car (gimp-image-get-layers image))))
(define (images) (vector->list (car (gimp-get-images))))
(define (activate layer) (gimp-image-set-selected-layers (image-of layer) (vector layer)))
(define (width layer) (car (gimp-drawable-get-width layer)))
(define (canvas-width image) (car (gimp-image-get-width image)))
(define offsets gimp-drawable-get-offsets)
(define drawables vector)
(define (call-on-files procedure mode paths options) (procedure mode paths options))
(define (convert-profile image path) (gimp-image-convert-color-profile-from-file image path 1 FALSE))

; GIMP 3 exports whole images, so a copy is left with that layer alone. Its gimp-file-save would
; leave the colour profile out.
(define (save-layer layer path)
  (let ((copy (car (gimp-image-duplicate (image-of layer))))
        (export (cond ((contains? path ".png") file-png-export)
                      ((contains? path ".jpg") file-jpeg-export)
                      (else #f))))
    (for-each (lambda (other)
                (unless (or (contains? path ".xcf") (equal? (gimp-item-get-name layer) (gimp-item-get-name other)))
                  (gimp-image-remove-layer copy other)))
              (layers copy))
    (if export
        (export #:run-mode RUN-NONINTERACTIVE #:image copy #:file path #:include-color-profile TRUE)
        (gimp-file-save RUN-NONINTERACTIVE copy path))
    (gimp-image-delete copy)))

(define (samples layer places)
  (let ((words (map (lambda (n) (string-append (number->string n) " ")) (apply append places))))
    (read (open-input-string (car (test-read-pixels layer (apply string-append words)))))))

(define (sample layer x y channel) (car (samples layer (list (list x y channel)))))

