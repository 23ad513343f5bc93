"""What matters in a picture: faces, the subject and salient regions."""
