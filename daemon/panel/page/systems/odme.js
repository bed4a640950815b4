// Only a tanker has an ODME.

export const hull = () => "tanker";
