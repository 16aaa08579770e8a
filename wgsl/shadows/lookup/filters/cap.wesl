// Set when a lookup draws a penumbra narrower than it should be, since the map has no room for it.
var<private> overCap = false;
