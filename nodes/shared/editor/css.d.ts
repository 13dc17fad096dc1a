/** The build puts imported style sheets into the node's HTML. */
declare module '*.css';
