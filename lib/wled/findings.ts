import type { DeviceInfo } from './device';

/** What the dialog is told of the device that its fields point at. */
export type Findings =
  | { readonly kind: 'broadcast' }
  | { readonly kind: 'unresolved' | 'silent'; readonly reason: string }
  | {
      readonly kind: 'found';
      readonly address: string;
      readonly info: DeviceInfo;
      readonly protocol: string;
      readonly port: number;
      readonly advice: string[];
    };

/** A device that announces itself by mDNS. Name and count come from its HTTP, if that answers. */
export interface FoundDevice {
  /** Such as wled-10abcd.local. */
  readonly host: string;
  readonly address?: string;
  readonly httpPort: number;
  readonly name?: string;
  readonly ledCount?: number;
}
